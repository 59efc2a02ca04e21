/** Keeps the log of results, alerts and tasks that other systems read. */
@ApplicationModule(allowedDependencies = {"alerts", "banks", "batteries", "standings"})
@OwnsTables({"event_waiting", "event_log", "event_horizon", "told_task", "told_discharge"})
@NullMarked
package org.cellbench.service.eventlog;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
