/** Cells in series, and the rounds of readings taken on them. */
@ApplicationModule(allowedDependencies = {"batteries", "results", "uploads"})
@OwnsTables({"bank", "bank_cell", "cell_reading", "former_cell"})
@NullMarked
package org.cellbench.service.banks;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
