package org.cellbench.service.web;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.cellbench.service.input.RefusedException;

/** Lets only a few threads do something at once, in order of arrival, to leave connections and memory for others. */
public final class ConcurrencyLimiter {
    private final Semaphore free;
    private final Duration timeout;

    public ConcurrencyLimiter(int atOnce, Duration timeout) {
        this.free = new Semaphore(atOnce, true);
        this.timeout = timeout;
    }

    /** Closing it lets the next thread in. */
    public interface Permit extends AutoCloseable {
        @Override
        void close();
    }

    /** Waits for a permit, and refuses the request with that message if none comes in time. */
    public Permit acquire(String refusalKey) {
        try {
            if (free.tryAcquire(timeout.toMillis(), TimeUnit.MILLISECONDS)) {
                return free::release;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        throw RefusedException.tooMany(refusalKey);
    }
}
