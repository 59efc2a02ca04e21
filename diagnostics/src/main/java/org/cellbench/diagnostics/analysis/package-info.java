/** All that a curve says by itself, the same whether it came from a tester or from a file. */
@NullMarked
package org.cellbench.diagnostics.analysis;

import org.jspecify.annotations.NullMarked;
