package org.cellbench.service.answers;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import org.cellbench.diagnostics.capacity.Capacity;
import org.cellbench.diagnostics.capacity.CapacityLimits;
import org.cellbench.diagnostics.capacity.CapacityReason;
import org.cellbench.diagnostics.capacity.CapacityVerdict;
import org.cellbench.service.words.Words;
import org.jspecify.annotations.Nullable;

/** A capacity with its words. {@code reasonCodes} match {@code reasons} one for one. */
public record CapacityJson(
        CapacityVerdict verdict,
        String summary,
        String advice,
        List<String> reasons,
        List<CapacityReason.Code> reasonCodes,
        double measuredAh,
        double meanAmps,
        @Nullable Double correctedAh,
        @Nullable Double lowAh,
        @Nullable Double highAh,
        @Nullable Double share,
        double ratedAh,
        CapacityLimits limits) {

    public static CapacityJson of(Capacity capacity) {
        Double share = capacity.share();
        return new CapacityJson(
                capacity.verdict(),
                share == null
                        ? Words.of("capacitySummary.bound", roundedDown(capacity.measuredAh()), capacity.ratedAh())
                        : summary(capacity),
                Words.of("capacityAdvice." + capacity.verdict()),
                capacity.reasons().stream()
                        .map(each -> Words.of(
                                "capacityReason." + each.code(), each.values().toArray()))
                        .toList(),
                capacity.reasons().stream().map(CapacityReason::code).toList(),
                capacity.measuredAh(),
                capacity.meanAmps(),
                capacity.correctedAh(),
                capacity.lowAh(),
                capacity.highAh(),
                share,
                capacity.ratedAh(),
                capacity.limits());
    }

    private static String summary(Capacity judged) {
        double low = Math.floor(100 * requireNonNull(judged.lowAh()) / judged.ratedAh());
        double high = Math.floor(100 * requireNonNull(judged.highAh()) / judged.ratedAh());
        return Words.of(
                low == high ? "capacitySummary.verdict" : "capacitySummary.range",
                roundedDown(judged.measuredAh()),
                judged.ratedAh(),
                low,
                high);
    }

    private static BigDecimal roundedDown(double ah) {
        return BigDecimal.valueOf(ah).round(new MathContext(3, RoundingMode.DOWN));
    }
}
