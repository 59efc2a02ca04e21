package org.cellbench.benchmark;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;

/** Times each load test from its end until a polling query first sees its result. */
final class VerdictProbe {
    private static final Duration POLL_INTERVAL = Duration.ofMillis(40);

    final Timings timings = new Timings();
    private final BenchmarkDatabase postgres;
    private final Map<String, SentRun> awaited = new ConcurrentHashMap<>();

    VerdictProbe(BenchmarkDatabase postgres) {
        this.postgres = postgres;
    }

    void await(SentRun ended) {
        awaited.put(ended.key(), ended);
    }

    int watchWhile(BooleanSupplier timing) throws InterruptedException {
        while (timing.getAsBoolean()) {
            Thread.sleep(POLL_INTERVAL.toMillis());
            if (!awaited.isEmpty()) {
                poll();
            }
        }
        return timings.count();
    }

    private void poll() {
        postgres.jdbc()
                .sql("""
                        SELECT key FROM unnest(?::text[]) AS key WHERE EXISTS (
                            SELECT FROM run JOIN result ON run_id = id
                            WHERE tester_id = split_part(key, '/', 1) AND boot = ? AND run_key = split_part(key, '/', 2) OFFSET 0)""")
                .param(awaited.keySet().toArray(String[]::new))
                .param(SimulatedTester.BOOT)
                .query(row -> {
                    SentRun run = awaited.remove(row.getString(1));
                    if (run != null) {
                        timings.addNanos(System.nanoTime() - run.endedNanos());
                    }
                });
    }
}
