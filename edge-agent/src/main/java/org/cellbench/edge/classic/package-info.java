/** Drives a tester that speaks the classic serial protocol, and makes it look like any other. No I/O and no clock. */
@NullMarked
package org.cellbench.edge.classic;

import org.jspecify.annotations.NullMarked;
