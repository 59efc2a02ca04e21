/** The register of testers, and the last status of each. */
@ApplicationModule(allowedDependencies = "replicas")
@OwnsTables("tester")
@NullMarked
package org.cellbench.service.testers;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
