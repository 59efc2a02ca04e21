/** A real PostgreSQL server that lives in the data folder. */
@NullMarked
package org.cellbench.postgres;

import org.jspecify.annotations.NullMarked;
