/** A battery's equivalent circuit, from how its voltage answers a step in current. */
@NullMarked
package org.cellbench.diagnostics.pulse;

import org.jspecify.annotations.NullMarked;
