/** Runs, their samples, and the results derived from those samples. */
@NullMarked
package org.cellbench.service.runs;

import org.jspecify.annotations.NullMarked;
