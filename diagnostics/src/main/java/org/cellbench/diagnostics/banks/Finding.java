package org.cellbench.diagnostics.banks;

/** Something amiss with a cell. */
public enum Finding {
    UNDER_FLOAT_LIMIT,
    BELOW_BANK,
    ABOVE_BANK,
    RESISTANCE_ABOVE_BANK,
    RESISTANCE_RISEN,
    RESISTANCE_FAILED,
    CAPACITY_LOW,
    CAPACITY_FAILED;

    public boolean fails() {
        return this == RESISTANCE_FAILED || this == CAPACITY_FAILED;
    }

    boolean callsForCharge() {
        return this == UNDER_FLOAT_LIMIT || this == BELOW_BANK;
    }
}
