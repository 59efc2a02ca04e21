package org.cellbench.benchmark;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.cellbench.protocol.TesterCommand;

/** Presses Stop about twice a second. A Stop is only timed and confirmed: the run goes on, so the load stays the same. */
final class StopProbe {
    private static final Duration PERIOD = Duration.ofMillis(500);

    /** A Stop whose run has just ended is rightly dropped, so none is pressed this close to an end. Every other must arrive. */
    private static final int MARGIN_MESSAGES = 5;

    final Timings timings = new Timings();
    private final ServiceClient client;
    private final TesterPool pool;
    private final Map<String, Long> pressedNanos = new ConcurrentHashMap<>();

    StopProbe(ServiceClient client, TesterPool pool) {
        this.client = client;
        this.pool = pool;
    }

    int pressWhile(List<String> ids, BooleanSupplier timing) throws IOException, InterruptedException {
        Random random = new Random(1);
        while (timing.getAsBoolean()) {
            String id = ids.get(random.nextInt(ids.size()));
            SentRun run = pool.latestRunOf(id);
            if (run == null || !run.isNearAnEnd(MARGIN_MESSAGES)) {
                pressedNanos.put(id, System.nanoTime());
                client.post("/api/v1/testers/" + id + "/commands", Map.of("type", TesterCommand.STOP));
            }
            Await.untilOrFail("a Stop", PERIOD, pressedNanos::isEmpty);
        }
        return timings.count();
    }

    void commandReached(String tester) {
        Long sinceNanos = pressedNanos.remove(tester);
        if (sinceNanos != null) {
            timings.addNanos(System.nanoTime() - sinceNanos);
        }
    }
}
