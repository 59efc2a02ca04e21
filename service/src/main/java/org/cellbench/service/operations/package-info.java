/** Metrics and ports for whoever runs the service. */
@ApplicationModule(allowedDependencies = "edges")
@NullMarked
package org.cellbench.service.operations;

import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
