/** Text, numbers and dates in the reader's language and units. */
@ApplicationModule(allowedDependencies = {})
@NullMarked
package org.cellbench.service.messages;

import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
