/** Estimates minutes left from a battery model's reference curves. */
@ApplicationModule(allowedDependencies = {"analyses", "batteries", "commands", "results", "runs", "samples"})
@NullMarked
package org.cellbench.service.models;

import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
