/** Imports a spreadsheet of batteries. */
@ApplicationModule(allowedDependencies = {"batteries", "uploads"})
@NullMarked
package org.cellbench.service.inventory;

import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
