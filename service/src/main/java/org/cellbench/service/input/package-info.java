/** Reads and checks what people type, and refuses what is wrong. */
@ApplicationModule(allowedDependencies = {})
@NullMarked
package org.cellbench.service.input;

import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
