package org.cellbench.service.web;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Messages;

/** Lets only a few threads do something at once, in order of arrival, to leave connections and memory for others. */
public final class ConcurrencyLimiter {
    private final Semaphore free;
    private final Duration patience;

    public ConcurrencyLimiter(int atOnce, Duration patience) {
        this.free = new Semaphore(atOnce, true);
        this.patience = patience;
    }

    /** Waits for a permit, and refuses the request if none comes in time. */
    public void take() {
        take(Messages.of("error.busy"));
    }

    public void take(String refusal) {
        try {
            if (free.tryAcquire(patience.toMillis(), TimeUnit.MILLISECONDS)) {
                return;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        throw RefusedException.tooMany(refusal);
    }

    public void giveBack() {
        free.release();
    }
}
