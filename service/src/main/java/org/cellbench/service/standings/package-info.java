/** Works out each battery's health and next task, and the fleet's totals. */
@ApplicationModule(allowedDependencies = {"assets", "banks", "batteries", "results", "rules", "runs"})
@OwnsTables({"standing", "standing_due", "standing_tally", "fleet_tally", "fleet_point", "fleet_median", "run_words"})
@NullMarked
package org.cellbench.service.standings;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
