/** The pages and routes that fit the CCA factor to a trusted tester's readings. */
@ApplicationModule(allowedDependencies = "results")
@NullMarked
package org.cellbench.service.ccafactor;

import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
