/** The page of one battery, which draws on most other packages. */
@ApplicationModule(
        allowedDependencies = {
            "analyses",
            "banks",
            "batteries",
            "bench",
            "corrections",
            "fleet",
            "results",
            "runviews",
            "standings",
            "vehicles",
            "warranty"
        })
@NullMarked
package org.cellbench.service.batterypage;

import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
