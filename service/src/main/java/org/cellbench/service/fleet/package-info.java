/** The home page, the work list and the other lists of the whole fleet. */
@ApplicationModule(allowedDependencies = {"banks", "batteries", "results", "standings"})
@NullMarked
package org.cellbench.service.fleet;

import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
