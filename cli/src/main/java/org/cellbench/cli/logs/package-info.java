/** The commands that work on recorded logs alone, with no service. */
@NullMarked
package org.cellbench.cli.logs;

import org.jspecify.annotations.NullMarked;
