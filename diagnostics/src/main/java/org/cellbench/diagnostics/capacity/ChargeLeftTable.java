package org.cellbench.diagnostics.capacity;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.cellbench.diagnostics.Curve;

/**
 * What a tester needs to show minutes left: for each reference current, the charge that was left from each voltage down
 * to the cut-off. All lists ascend, and are in the wire's units and names.
 */
public record ChargeLeftTable(List<Long> mv, List<Long> ma, List<List<Long>> mah) {
    /** What the firmware holds. */
    private static final int POINTS = 24;

    private static final int CURVES = 4;

    private static final double DISTINCT_CURRENT_SHARE = 0.1;

    /**
     * Empty if no curve is a steady discharge that reached the cut-off.
     *
     * @param curves best first: of two at much the same current, only the earlier one counts
     */
    public static Optional<ChargeLeftTable> of(List<Curve> curves, double cutoffVolts) {
        List<ReferenceCurve> chosen = new ArrayList<>();
        for (Curve curve : curves) {
            ReferenceCurve.of(curve, cutoffVolts)
                    .filter(next -> chosen.size() < CURVES
                            && chosen.stream()
                                    .allMatch(each -> Math.abs(next.amps() / each.amps() - 1) > DISTINCT_CURRENT_SHARE))
                    .ifPresent(chosen::add);
        }
        chosen.sort(Comparator.comparingDouble(ReferenceCurve::amps));
        long lowestMv = Math.round(cutoffVolts * 1000);
        long spanMv = chosen.stream()
                .mapToLong(each -> Math.round(each.topVolts() * 1000) - lowestMv)
                .max()
                .orElse(0);
        if (spanMv < POINTS) {
            return Optional.empty();
        }
        List<Long> mv = LongStream.range(0, POINTS)
                .map(i -> lowestMv + spanMv * i / (POINTS - 1))
                .boxed()
                .toList();
        return Optional.of(new ChargeLeftTable(
                mv,
                chosen.stream().map(each -> Math.round(each.amps() * 1000)).toList(),
                chosen.stream()
                        .map(each -> mv.stream()
                                .map(point -> Math.round(each.ahLeftAt(point / 1000.0) * 1000))
                                .toList())
                        .toList()));
    }
}
