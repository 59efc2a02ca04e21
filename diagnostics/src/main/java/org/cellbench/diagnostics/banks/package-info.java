/** Cells in series, each held against the others and against its own past. */
@NullMarked
package org.cellbench.diagnostics.banks;

import org.jspecify.annotations.NullMarked;
