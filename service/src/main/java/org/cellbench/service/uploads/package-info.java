/** Holds an uploaded file between its preview and its saving. */
@ApplicationModule(allowedDependencies = {})
@OwnsTables({"upload", "upload_part"})
@NullMarked
package org.cellbench.service.uploads;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
