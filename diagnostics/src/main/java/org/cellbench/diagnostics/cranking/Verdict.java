package org.cellbench.diagnostics.cranking;

/** What a load test says about a battery's ability to crank. */
public enum Verdict {
    INVALID,
    BAD_CELL,
    CHARGE_AND_RETEST,
    REPLACE,
    GOOD,
    GOOD_RECHARGE,
    MARGINAL,
    /** There is an estimate, but neither a rating nor a class limit to hold it against. */
    NEEDS_RATING
}
