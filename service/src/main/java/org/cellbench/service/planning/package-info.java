/** Forecasts for the fleet: cold weather, replacements and ageing. */
@ApplicationModule(allowedDependencies = {"rules", "standings"})
@NullMarked
package org.cellbench.service.planning;

import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
