package org.cellbench.diagnostics.capacity;

import java.util.function.DoubleUnaryOperator;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.LookupTable;
import org.jspecify.annotations.Nullable;

/**
 * What a battery would give in a rated discharge, at that current and 25 °C.
 *
 * @param lowAh and {@code highAh} span the Peukert exponents that the chemistry may have
 */
record Corrected(RatedDischarge rated, double ah, double lowAh, double highAh) {
    static final double REFERENCE_C = 25;
    static final double COLDEST_C = -20;

    private static final double HOTTEST_C = 45;
    /** Lead-acid's change of capacity per degree, by the hours that a sound battery lasts at the test's current. */
    private static final LookupTable SHARE_PER_DEGREE =
            new LookupTable(new double[] {3, 8}, new double[] {0.01, 0.006});

    static Corrected of(Delivery given, @Nullable Double tempC, RatedDischarge rated, Chemistry chemistry) {
        CellFacts facts = CellFacts.of(chemistry);
        double rate = given.meanAmps() / rated.amps();
        double temperatureFactor = tempC == null || !chemistry.isLeadAcid()
                ? 1
                : 1
                        + SHARE_PER_DEGREE.at(rated.hours() / Math.pow(rate, facts.exponent()))
                                * (Math.max(COLDEST_C, Math.min(HOTTEST_C, tempC)) - REFERENCE_C);
        DoubleUnaryOperator factor = exponent -> Math.pow(rate, exponent - 1) / temperatureFactor;
        double one = factor.applyAsDouble(facts.leastExponent());
        double other = factor.applyAsDouble(facts.mostExponent());
        return new Corrected(
                rated,
                given.ah() * factor.applyAsDouble(facts.exponent()),
                given.ah() * Math.min(one, other),
                (given.ah() + given.missedAh()) * Math.max(one, other));
    }

    double share() {
        return ah / rated.ah();
    }

    double lowShare() {
        return lowAh / rated.ah();
    }

    double highShare() {
        return highAh / rated.ah();
    }

    CapacityVerdict verdict(CapacityLimits limits) {
        if (limits.condemns(highShare())) {
            return CapacityVerdict.REPLACE;
        }
        return limits.passes(share()) ? CapacityVerdict.GOOD : CapacityVerdict.WATCH;
    }

    /** Whether the exponent alone would decide between good and worn out. */
    boolean spans(CapacityLimits limits) {
        return limits.condemns(lowShare()) && limits.passes(highShare());
    }
}
