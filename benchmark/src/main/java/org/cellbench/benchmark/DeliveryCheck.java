package org.cellbench.benchmark;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbench.protocol.Reading;

/** Compares what the testers published with what the service has stored. */
final class DeliveryCheck {
    private static final int RUNS_READ_BACK = 25;

    private record Stored(long id, int samples) {}

    private DeliveryCheck() {}

    /**
     * Returns how many messages of samples were lost, doubled or changed. A closed run's count comes from decoding what
     * is stored, and some runs are also read back through the API, value by value.
     */
    static long lost(BenchmarkDatabase postgres, ServiceClient administrator, TesterPool pool)
            throws IOException, InterruptedException {
        Map<String, Stored> complete = new HashMap<>();
        Await.until(Duration.ofMillis(500), () -> {
            postgres.jdbc()
                    .sql("SELECT " + SentRun.KEY_SQL
                            + ", id, sample_count FROM run WHERE state = 'COMPLETE' AND missing_messages = 0")
                    .query(row -> {
                        complete.put(row.getString(1), new Stored(row.getLong(2), row.getInt(3)));
                    });
            return pool.runs().stream().allMatch(run -> complete.containsKey(run.key()));
        });
        List<SentRun> runs = List.copyOf(pool.runs());
        long lost = 0;
        for (int i = 0; i < runs.size(); i++) {
            SentRun run = runs.get(i);
            Stored stored = complete.get(run.key());
            if (stored == null || stored.samples() != run.messages() * RunTemplate.SAMPLES_PER_MESSAGE) {
                lost += stored == null
                        ? run.messages()
                        : Math.max(1, Math.abs(run.messages() - stored.samples() / RunTemplate.SAMPLES_PER_MESSAGE));
            } else if (i % (runs.size() / RUNS_READ_BACK + 1) == 0) {
                lost += changed(run, administrator.get("/api/v1/runs/" + stored.id() + "/samples.csv"));
            }
        }
        return lost;
    }

    static long changed(SentRun run, String csv) {
        List<String> rows = csv.lines().skip(1).toList();
        return IntStream.range(0, run.messages() * RunTemplate.SAMPLES_PER_MESSAGE)
                .filter(i ->
                        i >= rows.size() || !isRowOf(run.template.readings().get(i), rows.get(i)))
                .map(i -> i / RunTemplate.SAMPLES_PER_MESSAGE)
                .distinct()
                .count();
    }

    private static boolean isRowOf(Reading sent, String row) {
        List<Long> thousandths = Stream.of(row.split(",", -1))
                .limit(4)
                .map(cell -> Math.round(Double.parseDouble(cell) * 1000))
                .toList();
        return sent.equals(new Reading(
                thousandths.get(0),
                thousandths.get(1).intValue(),
                thousandths.get(2).intValue(),
                thousandths.get(3).intValue() / 100));
    }
}
