/** The batteries that failed within their warranty, and the outcome of each claim. */
@ApplicationModule(allowedDependencies = {"batteries", "runs", "standings"})
@OwnsTables({"warranty_claim"})
@NullMarked
package org.cellbench.service.warranty;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
