package org.cellbench.diagnostics.banks;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Volts or ohms of the cell or block at a position in its bank, with its temperature if that was taken. */
public record CellReading(
        int position,
        Instant at,
        Measure measure,
        double value,
        @Nullable Double tempC) {
    public CellReading(int position, Instant at, Measure measure, double value) {
        this(position, at, measure, value, null);
    }
}
