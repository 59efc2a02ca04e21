package org.cellbench.diagnostics.runtime;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.segments.Segment;
import org.cellbench.diagnostics.segments.Segments;
import org.jspecify.annotations.Nullable;

/**
 * How far each method is off along a measured discharge, at every sample from 5 to 98 % of its time to the cut-off.
 *
 * @param linear null outside the curves' currents
 * @param peukert null with one reference curve
 */
public record RuntimeCheck(
        double runMinutes,
        int samples,
        Miss ampHours,
        @Nullable Miss linear,
        Miss coulomb,
        @Nullable Miss peukert) {
    private static final double FROM_SHARE = 0.05;
    private static final double TO_SHARE = 0.98;

    /** As shares of the whole run. */
    public record Miss(double mean, double worst) {}

    /** Of the curve's first steady discharge that spans the cut-off; empty if it has none. */
    public static Optional<RuntimeCheck> of(MinutesLeft model, Curve curve) {
        return Segments.of(curve).list().stream()
                .filter(segment -> ReferenceCurve.of(curve, segment)
                        .filter(own -> own.spans(model.cutoffVolts()))
                        .isPresent())
                .findFirst()
                .map(segment -> along(model, curve, segment))
                .filter(check -> check.samples() > 0 && check.runMinutes() > 0);
    }

    private static RuntimeCheck along(MinutesLeft model, Curve curve, Segment segment) {
        int from = curve.indexAt(segment.startS());
        int end = from + 1;
        while (curve.volts(end) > Math.max(model.cutoffVolts(), segment.minV()) && end < curve.size() - 1) {
            end++;
        }
        double overshoot =
                Math.max(0, model.cutoffVolts() - curve.volts(end)) / (curve.volts(end - 1) - curve.volts(end));
        double runS = curve.timeS(end)
                - (overshoot > 0 && overshoot < 1 ? overshoot * curve.stepS(end) : 0)
                - segment.startS();
        List<Estimate> estimates = new ArrayList<>();
        List<Double> trueMinutes = new ArrayList<>();
        double usedAh = 0;
        for (int i = from + 1; i <= end; i++) {
            usedAh += Segments.ah(curve, i);
            double elapsedS = curve.timeS(i) - segment.startS();
            if (elapsedS >= FROM_SHARE * runS && elapsedS <= TO_SHARE * runS) {
                estimates.add(model.at(segment.meanA(), curve.volts(i), usedAh));
                trueMinutes.add((runS - elapsedS) / 60);
            }
        }
        Function<ToDoubleFunction<Estimate>, Miss> miss = minutes -> {
            var errors = IntStream.range(0, estimates.size())
                    .mapToDouble(
                            i -> Math.abs(minutes.applyAsDouble(estimates.get(i)) - trueMinutes.get(i)) * 60 / runS)
                    .summaryStatistics();
            return new Miss(errors.getAverage(), Math.max(0, errors.getMax()));
        };
        return new RuntimeCheck(
                runS / 60,
                estimates.size(),
                miss.apply(Estimate::minutes),
                estimates.stream().anyMatch(Estimate::currentOutsideCurves)
                        ? null
                        : miss.apply(each -> requireNonNull(each.linearMinutes())),
                miss.apply(each -> requireNonNull(each.coulombMinutes())),
                model.peukert().isEmpty() ? null : miss.apply(each -> requireNonNull(each.peukertMinutes())));
    }
}
