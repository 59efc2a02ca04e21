/** Who is asking, which sites they see, and which role each route requires. */
@ApplicationModule(allowedDependencies = {})
@NullMarked
package org.cellbench.service.roles;

import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
