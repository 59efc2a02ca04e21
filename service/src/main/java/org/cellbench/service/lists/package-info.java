/** Gives every list its search, filters, sorting, pages and exports. */
@ApplicationModule(allowedDependencies = {})
@NullMarked
package org.cellbench.service.lists;

import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
