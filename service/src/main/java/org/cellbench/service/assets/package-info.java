/** The vehicles and installations that batteries serve. */
@ApplicationModule(allowedDependencies = {})
@OwnsTables("asset")
@NullMarked
package org.cellbench.service.assets;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
