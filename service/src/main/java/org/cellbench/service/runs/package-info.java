/** The record of each run. */
@ApplicationModule(allowedDependencies = {"assets", "batteries", "testers"})
@OwnsTables("run")
@NullMarked
package org.cellbench.service.runs;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
