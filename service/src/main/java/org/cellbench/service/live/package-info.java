/** Tells open pages that their tester has news. */
@ApplicationModule(allowedDependencies = {"replicas", "results", "testers"})
@NullMarked
package org.cellbench.service.live;

import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
