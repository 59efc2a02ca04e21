/** The versions of the thresholds and of the charge profiles. */
@ApplicationModule(allowedDependencies = {})
@OwnsTables("rule_version")
@NullMarked
package org.cellbench.service.rules;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
