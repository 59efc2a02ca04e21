package org.cellbench.diagnostics.banks;

import org.jspecify.annotations.Nullable;

/**
 * Something amiss with a bank as a whole.
 *
 * @param measured the median of its cells: volts of one cell or block, or resistance as a multiple of the baseline
 * @param limit that it is beyond, likewise
 * @param tempC that the limit was moved to; null if none was known or none applies
 */
public record BankFinding(
        Code code, double measured, double limit, @Nullable Double tempC) {
    public enum Code {
        FLOAT_HIGH,
        FLOAT_LOW,
        UNDERCHARGED,
        REST_HIGH,
        RESISTANCE_RISEN
    }

    /** What it means for each cell; null if every cell that it concerns has a finding of its own. */
    @Nullable
    Finding ofEachCell() {
        return switch (code) {
            case FLOAT_HIGH -> Finding.FLOAT_HIGH;
            case FLOAT_LOW -> Finding.FLOAT_LOW;
            case UNDERCHARGED -> Finding.UNDERCHARGED;
            case REST_HIGH -> Finding.REST_HIGH;
            case RESISTANCE_RISEN -> null;
        };
    }
}
