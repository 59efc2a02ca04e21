package org.cellbench.service.webhooks;

import java.time.Duration;

/** The pause before an event is tried again. It doubles with each failure, up to an hour. */
record RetrySchedule(Duration first) {
    private static final Duration LONGEST = Duration.ofHours(1);

    /** This keeps the retries of several webhooks from reaching one receiver in step. */
    private static final double JITTER_SHARE = 0.1;

    /** {@code chance} is a random number from 0 to 1. */
    Duration pauseAfter(int failures, Duration asked, double chance) {
        double ownMs = Math.min(first.toMillis() * Math.pow(2, failures - 1), (double) LONGEST.toMillis());
        long askedMs = Math.min(asked.toMillis(), LONGEST.toMillis());
        return Duration.ofMillis(Math.max(askedMs, Math.round(ownMs * (1 - JITTER_SHARE * chance))));
    }
}
