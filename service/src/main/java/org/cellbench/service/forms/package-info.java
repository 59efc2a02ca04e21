/** Shows how a form went, and fills a refused form in again. */
@ApplicationModule(allowedDependencies = {})
@NullMarked
package org.cellbench.service.forms;

import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
