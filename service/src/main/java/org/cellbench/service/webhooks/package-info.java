/** Posts the event log to other systems, signed and in order. */
@ApplicationModule(allowedDependencies = {"access", "eventlog"})
@OwnsTables({"webhook", "webhook_delivery"})
@NullMarked
package org.cellbench.service.webhooks;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
