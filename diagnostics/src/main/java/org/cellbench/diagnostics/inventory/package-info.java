/** Reads the spreadsheet in which a fleet keeps its batteries. */
@NullMarked
package org.cellbench.diagnostics.inventory;

import org.jspecify.annotations.NullMarked;
