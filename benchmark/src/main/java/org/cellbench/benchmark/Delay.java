package org.cellbench.benchmark;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Delays in milliseconds. They are null if nothing was timed. */
record Delay(
        int count,
        @Nullable Double p50,
        @Nullable Double p95,
        @Nullable Double p99,
        @Nullable Double most) {
    static Delay of(Timings timings) {
        return timings.count() == 0
                ? new Delay(0, null, null, null, null)
                : new Delay(
                        timings.count(),
                        timings.percentileMs(50),
                        timings.percentileMs(95),
                        timings.percentileMs(99),
                        timings.percentileMs(100));
    }

    String text() {
        return count == 0
                ? "none in so short a time"
                : String.format(
                        Locale.ROOT,
                        "p50 %.0f, p95 %.0f, p99 %.0f, at most %.0f ms, of %,d",
                        p50,
                        p95,
                        p99,
                        most,
                        count);
    }
}
