/** Lines of text over a USB serial port. */
@NullMarked
package org.cellbench.edge.serial;

import org.jspecify.annotations.NullMarked;
