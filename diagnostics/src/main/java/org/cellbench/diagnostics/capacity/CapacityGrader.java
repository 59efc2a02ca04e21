package org.cellbench.diagnostics.capacity;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.segments.Segment;
import org.jspecify.annotations.Nullable;

/**
 * Judges capacity from the whole discharge of a run that is nearest the rated current. A battery is never condemned on
 * an assumption, nor passed on one about its label.
 */
public final class CapacityGrader {
    /** Stored with each result. Change it whenever the same curve could get another grade. */
    public static final String METHOD = "capacity-peukert/2";

    /** A tester stops on the cut-off, and a logger's last sample may lie a little above. */
    public static final double CUTOFF_MARGIN = 1.01;

    private static final double SHORTEST_S = 300;
    private static final double SAME_RATE_SHARE = 0.1;

    /**
     * What is known besides the samples.
     *
     * @param earlier the battery's last verdict
     * @param cutShort the run was stopped, ended on a fault or fell silent
     */
    public record Background(@Nullable Capacity earlier, boolean cutShort, boolean messagesMissing) {
        public static final Background NONE = new Background(null, false, false);
    }

    private CapacityGrader() {}

    /** Empty if there is no discharge of five minutes or more. */
    public static Optional<Capacity> grade(List<Segment> segments, Rating rating, Background background) {
        return grade(segments, rating, background, CapacityLimits.of(rating));
    }

    /** Without the samples, the moment of passing the end voltage is known only to a twentieth of the discharge. */
    public static Optional<Capacity> grade(
            List<Segment> segments, Rating rating, Background background, CapacityLimits limits) {
        return grade(Descent::ofProfile, segments, rating, background, limits);
    }

    public static Optional<Capacity> grade(
            Curve curve, List<Segment> segments, Rating rating, Background background, CapacityLimits limits) {
        return grade(part -> Descent.of(part, curve), segments, rating, background, limits);
    }

    private static Optional<Capacity> grade(
            Function<Segment, Descent> descents,
            List<Segment> segments,
            Rating rating,
            Background background,
            CapacityLimits limits) {
        double fullVolts = CellFacts.of(rating.chemistry()).fullVolts() * rating.cells();
        List<Capacity> all = Discharge.allIn(segments, fullVolts, rating.approximateAh()).stream()
                .filter(each -> each.loadedS() >= SHORTEST_S)
                .map(each -> DischargeGrader.grade(each, descents, rating, background, limits))
                .toList();
        List<Capacity> judged =
                all.stream().filter(each -> each.correctedAh() != null).toList();
        double leastOffRate =
                judged.stream().mapToDouble(CapacityGrader::offRate).min().orElse(0);
        return judged.stream()
                .filter(each -> offRate(each) <= leastOffRate * (1 + SAME_RATE_SHARE))
                .reduce((earlier, later) -> later)
                .or(() -> all.stream().max(Comparator.comparingDouble(Capacity::measuredAh)));
    }

    /** How many times faster or slower than the rated discharge it was. */
    private static double offRate(Capacity judged) {
        double rate = judged.meanAmps() / requireNonNull(judged.rated()).amps();
        return Math.max(rate, 1 / rate);
    }
}
