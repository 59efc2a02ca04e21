/** The edge agent's routes for statuses, commands and testers' logins. */
@ApplicationModule(allowedDependencies = {"access", "commands", "edges", "replicas", "testers"})
@NullMarked
package org.cellbench.service.uplink;

import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
