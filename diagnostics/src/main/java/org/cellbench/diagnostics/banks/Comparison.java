package org.cellbench.diagnostics.banks;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cell's latest reading of one measure, beside the bank's and its own first.
 *
 * @param bank the mean voltage or median resistance of the like readings; null if there are too few
 * @param baseline null if this is its first
 */
public record Comparison(
        CellReading reading,
        @Nullable Double bank,
        @Nullable Double baseline,
        List<Finding> findings) {}
