package org.cellbench.diagnostics.cranking;

/** What a test says about a battery's ability to crank. */
public enum Verdict {
    INVALID,
    BAD_CELL,
    CHARGE_AND_RETEST,
    REPLACE,
    GOOD,
    GOOD_RECHARGE,
    MARGINAL,
    /** There is an estimate, but neither a rating nor a class limit to hold it against. */
    NEEDS_RATING;

    public boolean passes() {
        return this == GOOD || this == GOOD_RECHARGE;
    }

    public boolean condemns() {
        return this == REPLACE || this == BAD_CELL;
    }

    /** Tells whether the test showed how healthy the battery is. */
    public boolean isConclusive() {
        return passes() || condemns() || this == MARGINAL;
    }
}
