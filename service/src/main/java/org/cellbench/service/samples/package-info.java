/** Stores and reads each run's samples. */
@ApplicationModule(allowedDependencies = "runs")
@OwnsTables("sample_chunk")
@NullMarked
package org.cellbench.service.samples;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
