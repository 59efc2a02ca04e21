/** Connection pools, and helpers for SQL and its errors. */
@ApplicationModule(allowedDependencies = {})
@NullMarked
package org.cellbench.service.database;

import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
