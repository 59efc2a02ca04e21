/** How long a battery lasts. */
@NullMarked
package org.cellbench.diagnostics.capacity;

import org.jspecify.annotations.NullMarked;
