package org.cellbench.diagnostics.capacity;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.cellbench.diagnostics.Chemistry;
import org.jspecify.annotations.Nullable;

/**
 * A discharge held against the rating.
 *
 * @param correctedAh at the rated current and 25 °C, down to the rated end voltage; null with no verdict
 * @param lowAh and {@code highAh} span the Peukert exponents that the chemistry may have, and the hours if not known
 * @param ratedAh NaN if the label has neither Ah nor reserve minutes
 * @param rated null with no such rating, and in results of the first method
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
        CapacityLimits limits,
        @Nullable RatedDischarge rated,
        String method) {
    /** It took every rating to be for the chemistry's usual hours and cut-off. Its stored results name no method. */
    public static final String FIRST_METHOD = "capacity-peukert/1";

    private static final double LIKE_RATE = 1.25;

    public Capacity {
        method = requireNonNullElse(method, FIRST_METHOD);
    }

    public Capacity(
            CapacityVerdict verdict,
            List<CapacityReason> reasons,
            double measuredAh,
            double meanAmps,
            @Nullable Double correctedAh,
            @Nullable Double lowAh,
            @Nullable Double highAh,
            double ratedAh,
            CapacityLimits limits) {
        this(verdict, reasons, measuredAh, meanAmps, correctedAh, lowAh, highAh, ratedAh, limits, null, FIRST_METHOD);
    }

    /** Whether tests at these currents can be compared. */
    public static boolean isLikeRate(double amps, double otherAmps) {
        return Math.max(amps, otherAmps) <= LIKE_RATE * Math.min(amps, otherAmps);
    }

    /** Of the rating; null with no verdict. */
    public @Nullable Double share() {
        return correctedAh == null ? null : correctedAh / ratedAh;
    }

    public boolean has(CapacityReason.Code code) {
        return reasons.stream().anyMatch(each -> each.code() == code);
    }

    /** Between tests at different currents or end voltages, the correction's own error could pass for a change. */
    public boolean isLike(Capacity other, Chemistry chemistry) {
        return isLikeRate(meanAmps, other.meanAmps)
                && heldAgainst(chemistry).endVoltsPerCell()
                        == other.heldAgainst(chemistry).endVoltsPerCell();
    }

    /** So that tests which were held against different hours can stand side by side. Null with no verdict. */
    public @Nullable Double ahAt(double ratedAmps, Chemistry chemistry) {
        return correctedAh == null
                ? null
                : correctedAh
                        * Math.pow(
                                heldAgainst(chemistry).amps() / ratedAmps,
                                CellFacts.of(chemistry).exponent() - 1);
    }

    RatedDischarge heldAgainst(Chemistry chemistry) {
        return rated != null
                ? rated
                : new RatedDischarge(
                        ratedAh, CellFacts.of(chemistry).ratedHours(), chemistry.cutoffVoltsPerCell(), false);
    }

    Capacity with(CapacityVerdict newVerdict, List<CapacityReason> newReasons) {
        return new Capacity(
                newVerdict,
                List.copyOf(newReasons),
                measuredAh,
                meanAmps,
                correctedAh,
                lowAh,
                highAh,
                ratedAh,
                limits,
                rated,
                method);
    }
}
