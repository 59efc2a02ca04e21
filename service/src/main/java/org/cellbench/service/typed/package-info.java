/** Takes results that are typed from other instruments. */
@ApplicationModule(allowedDependencies = {"batteries", "fleet", "results", "runs"})
@NullMarked
package org.cellbench.service.typed;

import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
