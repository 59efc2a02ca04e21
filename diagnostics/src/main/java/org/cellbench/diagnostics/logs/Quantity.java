package org.cellbench.diagnostics.logs;

import java.util.Locale;

/** What a column of a log can hold. */
public enum Quantity {
    TIME,
    VOLTAGE,
    CURRENT,
    TEMPERATURE,
    /** The tester's own count of ampere-hours. */
    COUNTER;

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
