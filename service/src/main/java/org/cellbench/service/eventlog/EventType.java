package org.cellbench.service.eventlog;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** What an event tells. The database's triggers write these names too. */
public enum EventType {
    RUN_GRADED,
    RUN_REGRADED,
    RUN_CORRECTED,
    RUN_VOIDED,
    RUN_RESTORED,
    RUN_WITHDRAWN,
    DISCHARGE_GRADED,
    DISCHARGE_REGRADED,
    DISCHARGE_VOIDED,
    TASK_CHANGED,
    TASK_UPDATED,
    ALERT_RAISED,
    ALERT_CLEARED,
    ALERT_REOPENED;

    @JsonValue
    public String wireName() {
        return name().toLowerCase(Locale.ROOT).replace('_', '.');
    }
}
