/** How much charge a battery holds, and how full it is. */
@NullMarked
package org.cellbench.diagnostics.capacity;

import org.jspecify.annotations.NullMarked;
