package org.cellbench.benchmark;

import java.util.Arrays;

/** Keeps every duration, so that percentiles are exact. */
public final class Timings {
    private long[] nanos = new long[64];
    private int count;

    public synchronized void addNanos(long duration) {
        if (count == nanos.length) {
            nanos = Arrays.copyOf(nanos, count * 2);
        }
        nanos[count++] = duration;
    }

    synchronized void clear() {
        count = 0;
    }

    public synchronized int count() {
        return count;
    }

    /** Returns the nearest-rank percentile to a tenth of a millisecond, or NaN if there are no durations. */
    public synchronized double percentileMs(double percent) {
        Arrays.sort(nanos, 0, count);
        return count == 0 ? Double.NaN : Math.round(nanos[(int) Math.ceil(percent * count / 100) - 1] / 1e5) / 10.0;
    }
}
