package org.cellbench.diagnostics.banks;

/** Something amiss with a cell, or with its bank and so with the cell too. */
public enum Finding {
    UNDER_FLOAT_LIMIT,
    BELOW_BANK,
    ABOVE_BANK,
    RESISTANCE_ABOVE_BANK,
    RESISTANCE_RISEN,
    RESISTANCE_FAILED,
    CAPACITY_LOW,
    CAPACITY_FAILED,
    FLOAT_HIGH,
    /** Only ever of the whole bank. */
    FLOAT_LOW,
    UNDERCHARGED,
    REST_HIGH;

    public boolean fails() {
        return this == RESISTANCE_FAILED || this == CAPACITY_FAILED;
    }

    boolean callsForCharge() {
        return this == UNDER_FLOAT_LIMIT || this == BELOW_BANK || this == UNDERCHARGED;
    }
}
