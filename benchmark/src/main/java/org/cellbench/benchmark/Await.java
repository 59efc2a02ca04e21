package org.cellbench.benchmark;

import java.io.IOException;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Polls a condition until it holds or a timeout passes. */
final class Await {
    private static final Duration TIMEOUT = Duration.ofMinutes(2);

    private Await() {}

    /** Returns whether the condition held in time. It pauses before every check, including the first. */
    static boolean until(Duration pause, BooleanSupplier done) throws InterruptedException {
        for (long end = System.nanoTime() + TIMEOUT.toNanos(); System.nanoTime() - end < 0; ) {
            Thread.sleep(pause.toMillis());
            if (done.getAsBoolean()) {
                return true;
            }
        }
        return false;
    }

    static void untilOrFail(String what, Duration pause, BooleanSupplier done)
            throws IOException, InterruptedException {
        if (!until(pause, done)) {
            throw new IOException(what + " did not arrive in " + TIMEOUT.toSeconds() + " s");
        }
    }
}
