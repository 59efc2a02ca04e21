package org.cellbench.benchmark;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** Times each message from its publication until a polling query first sees it, which is a little after its commit. */
final class CommitLatencyProbe {
    private static final Duration POLL_INTERVAL = Duration.ofMillis(40);

    final Timings timings = new Timings();

    private final BenchmarkDatabase postgres;
    private final TesterPool pool;
    private final Map<SentRun, Integer> timedMessages = new HashMap<>();
    private String oldestUnseenTransaction = "3";

    CommitLatencyProbe(BenchmarkDatabase postgres, TesterPool pool) {
        this.postgres = postgres;
        this.pool = pool;
        pool.runs().forEach(run -> timedMessages.put(run, run.messages()));
    }

    /** Polls while timing lasts. It then waits for every published message, so that the slowest ones count too. */
    int watchWhile(BooleanSupplier timing) throws IOException, InterruptedException {
        while (timing.getAsBoolean()) {
            Thread.sleep(POLL_INTERVAL.toMillis());
            poll();
        }
        Map<SentRun, Integer> outstanding = new HashMap<>();
        pool.runs().forEach(run -> outstanding.put(run, run.messages()));
        Await.untilOrFail("a message", POLL_INTERVAL, () -> {
            poll();
            return outstanding.entrySet().stream()
                    .allMatch(each -> timedMessages.getOrDefault(each.getKey(), 0) >= each.getValue());
        });
        return timings.count();
    }

    /** Reads only the runs that have changed. A run's sample count is written in the transaction that stores its samples. */
    private void poll() {
        String since = oldestUnseenTransaction;
        oldestUnseenTransaction = postgres.jdbc()
                .sql("SELECT pg_snapshot_xmin(pg_current_snapshot())::text")
                .query(String.class)
                .single();
        postgres.jdbc()
                .sql("SELECT " + SentRun.KEY_SQL + ", sample_count FROM run WHERE age(xmin) <= (SELECT age(?::xid))")
                .param(since)
                .query(row -> {
                    SentRun run = pool.run(row.getString(1));
                    if (run != null) {
                        int stored = row.getInt(2) / RunTemplate.SAMPLES_PER_MESSAGE;
                        run.time(timedMessages.getOrDefault(run, 0), stored, timings);
                        timedMessages.merge(run, stored, Math::max);
                    }
                });
    }
}
