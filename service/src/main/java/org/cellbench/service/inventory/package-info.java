/** Imports a spreadsheet of batteries. */
@ApplicationModule(allowedDependencies = {"batteries", "sites", "uploads"})
@NullMarked
package org.cellbench.service.inventory;

import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
