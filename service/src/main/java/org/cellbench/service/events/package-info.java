/** Runs durable event listeners and sweeps. */
@ApplicationModule(allowedDependencies = {})
@OwnsTables("event_publication")
@NullMarked
package org.cellbench.service.events;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
