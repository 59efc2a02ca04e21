package org.cellbench.service.events;

import java.time.Duration;

/** Lets a listener act on at most one event in each interval. A sweep does the work of the events that it skips. */
public final class RateLimiter {
    private final long intervalNanos;
    private long nextNanos = System.nanoTime();

    public RateLimiter(Duration interval) {
        intervalNanos = interval.toNanos();
    }

    public synchronized boolean tryAcquire() {
        boolean due = System.nanoTime() - nextNanos >= 0;
        if (due) {
            nextNanos = System.nanoTime() + intervalNanos;
        }
        return due;
    }
}
