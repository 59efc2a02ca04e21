/** Writes the audit trail, and bounds it. */
@ApplicationModule(allowedDependencies = {})
@OwnsTables({"audit", "audit_gap"})
@NullMarked
package org.cellbench.service.audit;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
