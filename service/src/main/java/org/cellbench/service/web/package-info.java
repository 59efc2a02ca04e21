/** What all routes share: error answers, limits and static files. */
@ApplicationModule(allowedDependencies = "uploads")
@NullMarked
package org.cellbench.service.web;

import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
