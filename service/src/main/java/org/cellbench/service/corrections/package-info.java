/** Names, moves, voids and restores runs, and keeps a log of that. */
@ApplicationModule(allowedDependencies = {"assets", "batteries", "results", "runs"})
@OwnsTables("run_change")
@NullMarked
package org.cellbench.service.corrections;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
