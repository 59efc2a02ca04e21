/** The pages and routes that start, watch and stop a run. */
@ApplicationModule(
        allowedDependencies = {
            "assets",
            "batteries",
            "commands",
            "models",
            "results",
            "rules",
            "runs",
            "runviews",
            "testers"
        })
@NullMarked
package org.cellbench.service.bench;

import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
