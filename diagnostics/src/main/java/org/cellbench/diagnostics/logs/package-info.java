/** Reads and writes recorded logs. docs/logs.md says which files are understood. */
@NullMarked
package org.cellbench.diagnostics.logs;

import org.jspecify.annotations.NullMarked;
