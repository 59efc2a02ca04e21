/** Recorded logs, from an upload through a preview to a run. */
@NullMarked
package org.cellbench.service.imports;

import org.jspecify.annotations.NullMarked;
