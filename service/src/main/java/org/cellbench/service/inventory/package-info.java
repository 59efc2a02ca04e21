/** Imports spreadsheets of batteries, and of their past results. */
@ApplicationModule(allowedDependencies = {"assets", "batteries", "results", "runs", "typed", "uploads"})
@OwnsTables({"import_mapping"})
@NullMarked
package org.cellbench.service.inventory;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
