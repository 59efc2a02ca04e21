package org.cellbench.edge;

import static java.util.Objects.requireNonNullElse;

import java.util.concurrent.ThreadLocalRandom;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Repeats a step on a thread of its own. After a failure it backs off, and says so once rather than each time. */
final class Loop implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Loop.class);
    private static final long CLOSE_WAIT_MS = 5_000;

    /** Waits, interruptibly, when there is nothing to do. */
    interface Step {
        void run() throws Exception;
    }

    private final Thread thread;
    private volatile boolean closed;

    private Loop(String name, Step step) {
        thread = new Thread(() -> repeat(name, step), "edge-" + name);
        thread.setDaemon(true);
    }

    static Loop start(String name, Step step) {
        Loop loop = new Loop(name, step);
        loop.thread.start();
        return loop;
    }

    private void repeat(String name, Step step) {
        long pauseMs = 0;
        String lastFailure = "";
        while (!closed) {
            try {
                // The jitter keeps many workshops from returning to a restarted service at the same instant.
                Thread.sleep(ThreadLocalRandom.current().nextLong(pauseMs / 2, pauseMs + 1));
                step.run();
                if (pauseMs > 0) {
                    LOG.info("{}: working again", name);
                }
                pauseMs = 0;
                lastFailure = "";
            } catch (Exception e) {
                String failure = requireNonNullElse(e.getMessage(), e.toString());
                if (!closed && !failure.equals(lastFailure)) {
                    LOG.warn("{}: {}; retrying", name, failure);
                }
                lastFailure = failure;
                pauseMs = UplinkPace.nextRetryPauseMs(pauseMs);
            }
        }
    }

    boolean isAlive() {
        return thread.isAlive();
    }

    @Override
    public void close() {
        closed = true;
        thread.interrupt();
        try {
            thread.join(CLOSE_WAIT_MS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
