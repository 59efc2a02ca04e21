package org.cellbench.service.eventlog;

import org.cellbench.service.web.BadSettingException;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** The log keeps an event until it is too old, or until too many newer ones have come. */
@ConfigurationProperties("cellbench.events")
record EventProperties(
        @DefaultValue("30") int keptDays,
        @DefaultValue("5000000") long maxKept) {
    private static final int MAX_DAYS = 3_650;
    private static final int FEWEST_KEPT = 1_000;

    EventProperties {
        if (keptDays < 1 || keptDays > MAX_DAYS) {
            throw new BadSettingException("CELLBENCH_EVENTS_KEPT_DAYS must be from 1 to " + MAX_DAYS);
        } else if (maxKept < FEWEST_KEPT) {
            throw new BadSettingException("CELLBENCH_EVENTS_MAX_KEPT must be at least " + FEWEST_KEPT);
        }
    }
}
