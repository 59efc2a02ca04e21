/** Takes batches from edge agents: each message is stored exactly once, or set aside with the reason. */
@NullMarked
package org.cellbench.service.ingest;

import org.jspecify.annotations.NullMarked;
