/** Signals that replicas send each other. */
@ApplicationModule(allowedDependencies = {})
@NullMarked
package org.cellbench.service.replicas;

import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
