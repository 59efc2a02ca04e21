/** Writes the audit trail. */
@ApplicationModule(allowedDependencies = {})
@OwnsTables("audit")
@NullMarked
package org.cellbench.service.audit;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
