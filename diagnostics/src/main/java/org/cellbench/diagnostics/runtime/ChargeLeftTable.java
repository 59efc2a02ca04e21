package org.cellbench.diagnostics.runtime;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * What a tester needs to show minutes left: for each reference current, the charge that was left from each voltage down
 * to the cut-off. All lists ascend, and are in the wire's units and names.
 */
public record ChargeLeftTable(List<Long> mv, List<Long> ma, List<List<Long>> mah) {
    /** What the firmware holds. */
    private static final int POINTS = 24;

    private static final int CURVES = 4;

    /** Of more curves than fit, the slowest, the fastest and some between. Empty if millivolts or milliamps are too coarse. */
    public static Optional<ChargeLeftTable> of(MinutesLeft model) {
        int count = model.curves().size();
        List<ReferenceCurve> chosen = IntStream.range(0, CURVES)
                .map(i -> Math.round((float) i * (count - 1) / (CURVES - 1)))
                .distinct()
                .mapToObj(model.curves()::get)
                .toList();
        long lowestMv = thousandths(model.cutoffVolts());
        long spanMv = chosen.stream()
                .mapToLong(each -> thousandths(each.topVolts()) - lowestMv)
                .max()
                .orElseThrow();
        if (spanMv < POINTS || thousandths(model.lowestAmps()) < 10) {
            return Optional.empty();
        }
        List<Long> mv = LongStream.range(0, POINTS)
                .map(i -> lowestMv + spanMv * i / (POINTS - 1))
                .boxed()
                .toList();
        return Optional.of(new ChargeLeftTable(
                mv,
                chosen.stream().map(each -> thousandths(each.amps())).toList(),
                chosen.stream()
                        .map(each -> mv.stream()
                                .map(point -> thousandths(each.ahLeft(point / 1000.0, model.cutoffVolts())))
                                .toList())
                        .toList()));
    }

    private static long thousandths(double units) {
        return Math.round(units * 1000);
    }
}
