/** The cellbench command. */
@NullMarked
package org.cellbench.cli;

import org.jspecify.annotations.NullMarked;
