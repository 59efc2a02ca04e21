package org.cellbench.service.results;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import org.cellbench.diagnostics.capacity.Capacity;
import org.cellbench.diagnostics.capacity.CapacityLimits;
import org.cellbench.diagnostics.capacity.CapacityReason;
import org.cellbench.diagnostics.capacity.CapacityReason.Code;
import org.cellbench.diagnostics.capacity.CapacityVerdict;
import org.cellbench.diagnostics.capacity.RatedDischarge;
import org.cellbench.service.messages.Messages;
import org.jspecify.annotations.Nullable;

/**
 * A capacity result in the API, with its texts.
 *
 * @param reasonCodes the code of each of the {@code reasons}
 * @param ratedAh null if the battery has no rated capacity
 * @param rated the rated discharge that the test was compared with; null with no rated capacity, and for the first
 *     method
 */
public record CapacityJson(
        CapacityVerdict verdict,
        String summary,
        String advice,
        List<String> reasons,
        List<Code> reasonCodes,
        double measuredAh,
        double meanAmps,
        @Nullable Double correctedAh,
        @Nullable Double lowAh,
        @Nullable Double highAh,
        @Nullable Double share,
        @Nullable Double ratedAh,
        CapacityLimits limits,
        @Nullable RatedDischarge rated,
        String method) {
    public static CapacityJson of(Capacity capacity) {
        Double share = capacity.share();
        return new CapacityJson(
                capacity.verdict(),
                summary(capacity),
                advice(capacity),
                capacity.reasons().stream()
                        .map(each -> Messages.of(
                                "capacityReason." + each.code(), each.values().toArray()))
                        .toList(),
                capacity.reasons().stream().map(CapacityReason::code).toList(),
                capacity.measuredAh(),
                capacity.meanAmps(),
                capacity.correctedAh(),
                capacity.lowAh(),
                capacity.highAh(),
                share,
                Double.isNaN(capacity.ratedAh()) ? null : capacity.ratedAh(),
                capacity.limits(),
                capacity.rated(),
                capacity.method());
    }

    private static String summary(Capacity capacity) {
        BigDecimal ah = roundedDown(capacity.measuredAh());
        if (capacity.has(Code.NO_RATING)) {
            return Messages.of("capacitySummary.unrated", ah);
        }
        RatedDischarge rated = capacity.rated();
        String rating = rated != null && rated.inReserveMinutes()
                ? Messages.of("capacitySummary.minutes", rated.hours() * 60, rated.ah())
                : Messages.of("capacitySummary.ah", capacity.ratedAh());
        Double share = capacity.share();
        if (share == null) {
            return Messages.of("capacitySummary.bound", ah, rating);
        }
        double low = CapacityLimits.percent(requireNonNull(capacity.lowAh()) / capacity.ratedAh());
        double high = CapacityLimits.percent(requireNonNull(capacity.highAh()) / capacity.ratedAh());
        return high - low < 1
                ? Messages.of("capacitySummary.verdict", ah, rating, CapacityLimits.percent(share))
                : Messages.of("capacitySummary.range", ah, rating, Math.floor(low), Math.floor(high));
    }

    /** If the verdict depends on figures from the label, the advice is to enter those first. */
    private static String advice(Capacity capacity) {
        if (capacity.has(Code.NO_RATING)) {
            return Messages.of("capacityAdvice.enterRating");
        }
        boolean asks = capacity.has(Code.HOURS_NEEDED) || capacity.has(Code.END_VOLTS_NEEDED);
        return asks && capacity.share() != null
                ? Messages.of("capacityAdvice.enterTerms")
                : Messages.of("capacityAdvice." + capacity.verdict());
    }

    private static BigDecimal roundedDown(double ah) {
        return BigDecimal.valueOf(ah).round(new MathContext(3, RoundingMode.DOWN));
    }
}
