/** Virtual testers: the real firmware core, as WebAssembly, clamped to a battery model. All it yields is simulated. */
@NullMarked
package org.cellbench.simulator;

import org.jspecify.annotations.NullMarked;
