/** The register of sites. */
@ApplicationModule(allowedDependencies = {})
@OwnsTables("site")
@NullMarked
package org.cellbench.service.sites;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
