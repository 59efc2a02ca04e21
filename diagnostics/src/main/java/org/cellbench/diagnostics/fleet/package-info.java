/** What a fleet's results call for: the next step for each battery, and how it will do in the cold. */
@NullMarked
package org.cellbench.diagnostics.fleet;

import org.jspecify.annotations.NullMarked;
