/** Testers, the edge agents that they sit behind, their live status, and commands to them. */
@NullMarked
package org.cellbench.service.testers;

import org.jspecify.annotations.NullMarked;
