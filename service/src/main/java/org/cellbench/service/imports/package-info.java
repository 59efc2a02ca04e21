/** Makes a run of an uploaded log. */
@ApplicationModule(allowedDependencies = {"analyses", "batteries", "results", "runs", "samples", "uploads"})
@NullMarked
package org.cellbench.service.imports;

import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
