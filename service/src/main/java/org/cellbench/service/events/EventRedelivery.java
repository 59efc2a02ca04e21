package org.cellbench.service.events;

import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.modulith.events.FailedEventPublications;
import org.springframework.modulith.events.ResubmissionOptions;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.stereotype.Component;

/** Delivers again the events whose listener failed, or whose replica stopped before it had finished with them. */
@Component
class EventRedelivery {
    private static final int EVENTS_PER_SWEEP = 1_000;

    private final FailedEventPublications failed;
    private final ThreadPoolTaskExecutor executor;

    EventRedelivery(
            FailedEventPublications failed,
            @Qualifier(EventConfiguration.BACKGROUND_EXECUTOR) ThreadPoolTaskExecutor executor) {
        this.failed = failed;
        this.executor = executor;
    }

    @Sweep
    void redeliver() {
        // Modulith counts every old event as failed, even one that is only waiting in this queue.
        if (executor.getQueueSize() == 0) {
            failed.resubmit(ResubmissionOptions.defaults().withBatchSize(EVENTS_PER_SWEEP));
        }
    }
}
