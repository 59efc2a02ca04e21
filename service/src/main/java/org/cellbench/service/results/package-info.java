/** Grades runs and stores their results. Each kind of result has a subpackage that no other package uses. */
@ApplicationModule(allowedDependencies = {"analyses", "assets", "batteries", "rules", "runs", "samples", "testers"})
@OwnsTables({"result", "trusted_cca", "cca_factor"})
@NullMarked
package org.cellbench.service.results;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
