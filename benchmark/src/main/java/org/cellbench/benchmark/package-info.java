/** The benchmark. It starts all that it measures, on loopback, in a scratch folder. */
@NullMarked
package org.cellbench.benchmark;

import org.jspecify.annotations.NullMarked;
