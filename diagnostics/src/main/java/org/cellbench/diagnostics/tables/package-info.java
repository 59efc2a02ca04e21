/** Rows of cells out of text, workbooks and XML, however they were saved. */
@NullMarked
package org.cellbench.diagnostics.tables;

import org.jspecify.annotations.NullMarked;
