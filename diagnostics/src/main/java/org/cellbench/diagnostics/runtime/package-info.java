/** Minutes left, from discharges of the same model of battery. */
@NullMarked
package org.cellbench.diagnostics.runtime;

import org.jspecify.annotations.NullMarked;
