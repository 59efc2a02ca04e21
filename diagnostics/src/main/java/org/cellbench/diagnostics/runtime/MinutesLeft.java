package org.cellbench.diagnostics.runtime;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.cellbench.diagnostics.LookupTable;
import org.jspecify.annotations.Nullable;

/**
 * Interpolates the ampere-hours left between the reference curves on either side of the present current. It needs no
 * known starting charge.
 *
 * @param curves by ascending current
 * @param capacityAh for coulomb counting
 */
public record MinutesLeft(List<ReferenceCurve> curves, double cutoffVolts, double capacityAh) {
    private static final double DISTINCT_CURRENT_SHARE = 0.1;
    /** The same as in the firmware. */
    private static final double COVERED_CURRENT_SHARE = 0.05;

    /**
     * Empty if no curve spans the cut-off.
     *
     * @param candidates best first: of two at much the same current, only the earlier one counts
     * @param ratedAh if null, coulomb counting takes what the slowest curve gave
     */
    public static Optional<MinutesLeft> from(
            List<ReferenceCurve> candidates, double cutoffVolts, @Nullable Double ratedAh) {
        List<ReferenceCurve> chosen = new ArrayList<>();
        for (ReferenceCurve next : candidates) {
            if (next.spans(cutoffVolts)
                    && chosen.stream()
                            .allMatch(each -> Math.abs(next.amps() / each.amps() - 1) > DISTINCT_CURRENT_SHARE)) {
                chosen.add(next);
            }
        }
        chosen.sort(Comparator.comparingDouble(ReferenceCurve::amps));
        return chosen.stream()
                .findFirst()
                .map(slowest -> new MinutesLeft(
                        List.copyOf(chosen), cutoffVolts, requireNonNullElse(ratedAh, slowest.ahOutAt(cutoffVolts))));
    }

    public double lowestAmps() {
        return curves.get(0).amps();
    }

    public double highestAmps() {
        return curves.get(curves.size() - 1).amps();
    }

    public Optional<Peukert> peukert() {
        return Peukert.of(curves, cutoffVolts);
    }

    /**
     * Outside the curves' currents, it takes the nearest curve's ampere-hours.
     *
     * @param volts now, under that load; null for a full battery
     * @param usedAh since the battery was full; null if unknown
     */
    public Estimate at(double amps, @Nullable Double volts, @Nullable Double usedAh) {
        double atVolts = requireNonNullElse(volts, Double.POSITIVE_INFINITY);
        double ahLeft = between(amps, curve -> curve.ahLeft(atVolts, cutoffVolts));
        Double takenAh = usedAh == null && volts == null ? Double.valueOf(0) : usedAh;
        Function<Double, @Nullable Double> counted =
                ah -> takenAh == null ? null : Math.max(0, ah - takenAh) * 60 / amps;
        boolean outside =
                amps < lowestAmps() * (1 - COVERED_CURRENT_SHARE) || amps > highestAmps() * (1 + COVERED_CURRENT_SHARE);
        return new Estimate(
                volts,
                ahLeft * 60 / amps,
                ahLeft,
                outside,
                volts != null && curves.stream().allMatch(curve -> volts > curve.topVolts()),
                outside ? null : between(amps, curve -> curve.ahLeft(atVolts, cutoffVolts) * 60 / curve.amps()),
                counted.apply(capacityAh),
                peukert().map(law -> counted.apply(law.capacityAh(amps))).orElse(null));
    }

    private double between(double amps, ToDoubleFunction<ReferenceCurve> figure) {
        return new LookupTable(
                        curves.stream().mapToDouble(ReferenceCurve::amps).toArray(),
                        curves.stream().mapToDouble(figure).toArray())
                .at(amps);
    }
}
