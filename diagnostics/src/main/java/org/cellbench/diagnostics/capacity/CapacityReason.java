package org.cellbench.diagnostics.capacity;

import java.util.Arrays;
import java.util.List;

/** One ground for a capacity verdict, or one caveat. The words are the presenter's; each code lists its values. */
public record CapacityReason(Code code, List<Double> values) {
    public enum Code {
        /** Percent of the rating, percent needed. */
        MEETS_RATING,
        /** Percent of the rating, percent needed. */
        UNDER_GOOD,
        /** Percent of the rating, the percent that condemns. */
        BEST_CASE_TOO_LOW,
        /** Percent of the rating, the percent that condemns. */
        BEST_CASE_PASSES,
        /** Points lost. */
        FELL,
        /** V at the end, the cut-off. */
        NOT_EMPTIED,
        /** V before the load. */
        NOT_FULL,
        START_UNKNOWN,
        GAPS,
        CUT_SHORT,
        /** Amps, the rated amps. */
        RATE_TOO_FAR,
        /** °C. */
        TOO_COLD,
        /** V at the start, cells on record. */
        WRONG_VOLTAGE,
        /** Percent of the rating. */
        OVER_RATING,
        /** Amps, the rated amps, the exponent. */
        RATE_CORRECTED,
        /** °C. */
        TEMPERATURE_CORRECTED,
        NO_TEMPERATURE,
        STARTER;

        CapacityReason with(double... values) {
            return new CapacityReason(this, Arrays.stream(values).boxed().toList());
        }
    }
}
