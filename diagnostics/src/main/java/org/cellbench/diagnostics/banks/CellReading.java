package org.cellbench.diagnostics.banks;

import java.time.Instant;

/** Volts or ohms of the cell or block at a position in its bank. */
public record CellReading(int position, Instant at, Measure measure, double value) {}
