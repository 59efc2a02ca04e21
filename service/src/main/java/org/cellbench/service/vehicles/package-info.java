/** An asset at one site as a whole: its pack, its standing and its breakdowns. */
@ApplicationModule(
        allowedDependencies = {"assets", "banks", "batteries", "fleet", "results", "rules", "runs", "standings", "typed"
        })
@OwnsTables({"breakdown", "vehicle"})
@NullMarked
package org.cellbench.service.vehicles;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
