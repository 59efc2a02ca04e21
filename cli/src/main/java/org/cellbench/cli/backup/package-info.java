/** The backup file: a ZIP of each table as COPY text, the data folder's own files, and a manifest. */
@NullMarked
package org.cellbench.cli.backup;

import org.jspecify.annotations.NullMarked;
