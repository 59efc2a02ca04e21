/** The register of edge agents. */
@ApplicationModule(allowedDependencies = "access")
@OwnsTables("edge")
@NullMarked
package org.cellbench.service.edges;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
