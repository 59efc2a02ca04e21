/** What a curve shows by itself: its segments, cycles and circuit. */
@ApplicationModule(allowedDependencies = "runs")
@OwnsTables("analysis")
@NullMarked
package org.cellbench.service.analyses;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
