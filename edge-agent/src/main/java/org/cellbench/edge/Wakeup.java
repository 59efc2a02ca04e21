package org.cellbench.edge;

import java.time.Duration;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;

/** Lets one thread sleep until another has work for it. A wake-up that comes early is not lost. */
final class Wakeup {
    private final BlockingQueue<Boolean> pending = new ArrayBlockingQueue<>(1);

    void signal() {
        pending.offer(true);
    }

    void clear() {
        pending.clear();
    }

    void await(Duration atMost) throws InterruptedException {
        pending.poll(atMost.toMillis(), TimeUnit.MILLISECONDS);
    }
}
