/** Where a battery's figures are heading. */
@NullMarked
package org.cellbench.diagnostics.trends;

import org.jspecify.annotations.NullMarked;
