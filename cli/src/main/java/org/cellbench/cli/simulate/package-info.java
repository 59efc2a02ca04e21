/** The simulate commands. */
@NullMarked
package org.cellbench.cli.simulate;

import org.jspecify.annotations.NullMarked;
