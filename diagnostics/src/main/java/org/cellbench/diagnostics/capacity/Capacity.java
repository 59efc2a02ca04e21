package org.cellbench.diagnostics.capacity;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A discharge held against the rating.
 *
 * @param correctedAh at the rated current and 25 °C; null with no verdict
 * @param lowAh and {@code highAh} span the Peukert exponents that the chemistry may have
 */
public record Capacity(
        CapacityVerdict verdict,
        List<CapacityReason> reasons,
        double measuredAh,
        double meanAmps,
        @Nullable Double correctedAh,
        @Nullable Double lowAh,
        @Nullable Double highAh,
        double ratedAh,
        CapacityLimits limits) {
    private static final double LIKE_RATE = 1.25;

    /** Whether tests at these currents can be compared. */
    public static boolean isLikeRate(double amps, double otherAmps) {
        return Math.max(amps, otherAmps) <= LIKE_RATE * Math.min(amps, otherAmps);
    }

    /** Of the rating; null with no verdict. */
    public @Nullable Double share() {
        return correctedAh == null ? null : correctedAh / ratedAh;
    }
}
