/** The register of batteries, and the assets that each has served. */
@ApplicationModule(allowedDependencies = "assets")
@OwnsTables({"battery", "fitting"})
@NullMarked
package org.cellbench.service.batteries;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
