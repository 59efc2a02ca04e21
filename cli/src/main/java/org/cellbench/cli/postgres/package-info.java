/** A real PostgreSQL server that lives in the data folder. */
@NullMarked
package org.cellbench.cli.postgres;

import org.jspecify.annotations.NullMarked;
