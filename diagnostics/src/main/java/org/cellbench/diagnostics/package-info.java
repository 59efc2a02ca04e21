/** Battery science on measured curves. Positive current charges, everywhere. */
@NullMarked
package org.cellbench.diagnostics;

import org.jspecify.annotations.NullMarked;
