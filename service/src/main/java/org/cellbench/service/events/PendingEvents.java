package org.cellbench.service.events;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.modulith.events.FailedEventPublications;
import org.springframework.modulith.events.ResubmissionOptions;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.stereotype.Component;

/** The events that a listener has not finished with. */
@Component
public class PendingEvents {
    private static final int REDELIVERED_PER_SWEEP = 1_000;
    private static final Duration POLL_INTERVAL = Duration.ofMillis(20);

    private final FailedEventPublications failed;
    private final ThreadPoolTaskExecutor executor;
    private final JdbcClient jdbc;

    PendingEvents(
            FailedEventPublications failed,
            @Qualifier(EventConfiguration.BACKGROUND_EXECUTOR) ThreadPoolTaskExecutor executor,
            JdbcClient jdbc) {
        this.failed = failed;
        this.executor = executor;
        this.jdbc = jdbc;
    }

    /** Lets a request answer only once its events have had their effect. After the timeout they go on without it. */
    public void awaitHandled(Class<?> eventType, Duration timeout) {
        long deadline = System.nanoTime() + timeout.toNanos();
        var anyLeft = jdbc.sql("SELECT EXISTS (SELECT FROM event_publication WHERE event_type = ?)")
                .param(eventType.getName());
        while (anyLeft.query(Boolean.class).single() && System.nanoTime() - deadline < 0) {
            LockSupport.parkNanos(POLL_INTERVAL.toNanos());
        }
    }

    /** Delivers again the events whose listener failed, or whose replica stopped before it had finished with them. */
    @Sweep
    void redeliver() {
        // Modulith counts every old event as failed, even one that is only waiting in this queue.
        if (executor.getQueueSize() == 0) {
            failed.resubmit(ResubmissionOptions.defaults().withBatchSize(REDELIVERED_PER_SWEEP));
        }
    }
}
