/** Reads the spreadsheets in which a fleet keeps its batteries and their past results. */
@NullMarked
package org.cellbench.diagnostics.inventory;

import org.jspecify.annotations.NullMarked;
