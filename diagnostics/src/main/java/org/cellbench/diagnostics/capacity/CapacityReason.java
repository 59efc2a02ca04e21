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
        STARTER,
        /** Amps, minutes under load, V at the end. */
        NO_RATING,
        /** The rated hours, amps and end voltage. */
        RATED_IN_HOURS,
        /** The rated minutes, amps and end voltage. */
        RATED_IN_MINUTES,
        /** The hours that were taken for the rating's, and the amps and end voltage with them. */
        HOURS_ASSUMED,
        /** The lowest percent of the rating and the hours that give it, then the highest and its hours. */
        HOURS_NEEDED,
        /** V a cell at the end, the usual cut-off in V a cell. */
        END_VOLTS_NEEDED,
        /** V at the end, the rated end voltage, Ah down to that. */
        RAN_BELOW,
        /** Percent of the rating so far, percent needed. */
        AT_LEAST_SHARE;

        CapacityReason with(double... values) {
            return new CapacityReason(this, Arrays.stream(values).boxed().toList());
        }
    }
}
