/** A curve as stretches of charge, discharge and rest, and what follows from those alone. */
@NullMarked
package org.cellbench.diagnostics.segments;

import org.jspecify.annotations.NullMarked;
