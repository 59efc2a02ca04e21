/** Imports the spreadsheet in which a fleet keeps its batteries. */
@NullMarked
package org.cellbench.service.inventory;

import org.jspecify.annotations.NullMarked;
