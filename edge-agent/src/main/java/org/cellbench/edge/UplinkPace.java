package org.cellbench.edge;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Decides how much an edge agent sends at once, and how long it waits first. The benchmark's simulated agents follow it
 * too. One thread sends batches, and any may hear or ask for the time to gather.
 */
public final class UplinkPace {
    /** A batch costs the service as much as dozens of messages do, so under load they are left this long to gather. */
    public static final Duration BATCH_PERIOD = Duration.ofMillis(50);

    public static final Duration HEARTBEAT_PERIOD = Duration.ofMillis(100);
    public static final Duration IDLE_HEARTBEAT_PERIOD = Duration.ofSeconds(2);

    private static final long FIRST_RETRY_PAUSE_MS = 200;
    private static final long LONGEST_RETRY_PAUSE_MS = 5_000;
    private static final long LARGEST_BATCH_BYTES = 1 << 20;
    private static final long SMALLEST_BATCH_BYTES = 32 << 10;

    /** Live messages wait for the batch that is under way, so batches are sized to take about this long. */
    private static final Duration BATCH_TIME = Duration.ofSeconds(1);

    /** These keep a faulty answer from stalling the agent, or from making its testers look offline. */
    private static final long LONGEST_GATHER_MS = 400;

    private static final long LONGEST_PAUSE_S = 60;

    /** A status that brings only new readings waits this many times as long as a message does. */
    private static final int STATUS_GATHER_FACTOR = 8;

    private volatile long gatherMs;
    private long batchBytes = LARGEST_BATCH_BYTES / 8;
    private long pausedUntilNanos = System.nanoTime();

    public void heardGatherMs(long asked) {
        gatherMs = Math.max(0, Math.min(LONGEST_GATHER_MS, asked));
    }

    /** Returns how long a message waits for others. The end of a run does not wait. */
    public Duration messageGather() {
        return Duration.ofMillis(gatherMs);
    }

    /** Returns how long a status with no news waits for others. */
    public Duration statusGather() {
        return Duration.ofMillis(gatherMs * STATUS_GATHER_FACTOR);
    }

    /** Returns the size of the next batch, with its payloads in Base64. */
    public long batchBytes() {
        return batchBytes;
    }

    /** Tells whether the link has proved fast enough to carry two batches at once. */
    public boolean allowsTwoBatches() {
        return batchBytes >= LARGEST_BATCH_BYTES / 2;
    }

    /** Only a batch that was taken shows that the link can carry more. */
    public void sent(long bytes, Duration taken, boolean committed) {
        if (taken.compareTo(BATCH_TIME.multipliedBy(2)) > 0) {
            batchBytes = Math.max(SMALLEST_BATCH_BYTES, batchBytes / 2);
        } else if (committed && taken.compareTo(BATCH_TIME) < 0 && bytes >= batchBytes) {
            batchBytes = Math.min(LARGEST_BATCH_BYTES, batchBytes * 2);
        }
    }

    /** The next batch is small, since it may be turned away too. */
    public void turnedAway() {
        batchBytes = SMALLEST_BATCH_BYTES;
    }

    public void pauseBacklog(long retryAfterS) {
        Duration pause = Duration.ofSeconds(Math.max(1, Math.min(LONGEST_PAUSE_S, retryAfterS)));
        pausedUntilNanos = System.nanoTime() + jittered(pause).toNanos();
    }

    /** Returns between half of the period and all of it, so that agents which began together drift apart. */
    public static Duration jittered(Duration period) {
        return Duration.ofNanos(ThreadLocalRandom.current().nextLong(period.toNanos() / 2, period.toNanos() + 1));
    }

    /** Returns the pause after a failed request, given the pause after the failure before it, or zero. */
    public static long nextRetryPauseMs(long lastPauseMs) {
        return Math.min(LONGEST_RETRY_PAUSE_MS, Math.max(FIRST_RETRY_PAUSE_MS, lastPauseMs * 2));
    }

    /** Returns how long it is until the service wants more of the backlog, or zero. */
    public Duration pauseLeft() {
        return Duration.ofNanos(Math.max(0, pausedUntilNanos - System.nanoTime()));
    }
}
