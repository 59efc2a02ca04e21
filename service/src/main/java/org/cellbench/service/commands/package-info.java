/** Commands to testers, their replies, and each channel's present state. */
@ApplicationModule(allowedDependencies = {"edges", "replicas", "runs", "testers"})
@OwnsTables("command")
@NullMarked
package org.cellbench.service.commands;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
