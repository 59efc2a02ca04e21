package org.cellbench.service.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;
import static org.cellbench.service.testing.TestService.API;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.cellbench.service.alerts.AlertDetector;
import org.cellbench.service.database.Workload;
import org.cellbench.service.retention.SampleRetention;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

/** Reads and changes the runs that the shared service holds. */
public final class StoredRuns {
    private static final String UNGRADED = "SELECT FROM run WHERE pending_state IS NOT NULL AND failed_at IS NULL";

    private StoredRuns() {}

    public static JsonNode run(long id) {
        return API.get("/runs/" + id).json();
    }

    /** Returns empty text for a run that has no result. */
    public static String verdict(long id) {
        JsonNode result = run(id).path("result");
        return result.isNull() ? "" : result.path("verdict").asString();
    }

    public static long importLog(String tag, String log) {
        return API.upload("/imports/logs?battery=" + tag, log.getBytes(UTF_8))
                .json()
                .path("id")
                .asLong();
    }

    public static void markVoid(long id) {
        API.put("/runs/" + id + "/void", "{'reason':'A mistake'}").json();
    }

    public static void restore(long id) {
        API.send("DELETE", "/runs/" + id + "/void", "").json();
    }

    /** By the retention itself. */
    public static void removeSamples(long id) {
        TestService.sql("UPDATE run SET heard_at = now() - interval '3000 days' WHERE id = ?", id);
        API.put("/retention", "{'sampleDays':2900}").json();
        try {
            TestService.CONTEXT.getBean(SampleRetention.class).sweep();
        } finally {
            API.put("/retention", "{}").json();
        }
        API.get("/runs/" + id + "/samples.csv").problem(410);
    }

    /** The kinds of those that stand for this battery, after a fresh look. */
    public static List<String> alerts(String tag) {
        TestService.CONTEXT.getBean(AlertDetector.class).detect();
        return API.items("/alerts?q=" + tag).stream()
                .filter(alert -> alert.path("battery").asString("").equals(tag))
                .map(alert -> alert.path("kind").asString())
                .toList();
    }

    /**
     * Waits until every listener has finished with every event, including the second look at what a change bears on. A
     * listener leaves a run to a sweep that is already grading it, so this waits for those runs too.
     */
    public static void awaitListeners() {
        awaitThat("NOT EXISTS (SELECT FROM event_publication) AND NOT EXISTS (" + UNGRADED + ")");
    }

    /** A batch is confirmed before its runs are graded, and a run reads as open until then. */
    public static void awaitGraded(String tester) {
        awaitThat("NOT EXISTS (" + UNGRADED + " AND tester_id = ?)", tester);
    }

    public static void awaitThat(String condition, Object... values) {
        await().atMost(Api.TIMEOUT)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(5))
                .until(() -> {
                    // Some tests take every connection of the shared pool.
                    AtomicBoolean holds = new AtomicBoolean();
                    Workload.UPLINK.run(() -> holds.set(holds(condition, values)));
                    return holds.get();
                });
    }

    public static boolean holds(String condition, Object... values) {
        return TestService.CONTEXT
                .getBean(JdbcClient.class)
                .sql("SELECT " + condition)
                .params(values)
                .query(Boolean.class)
                .single();
    }

    /** Makes a run's samples unreadable, and returns what repairs them. */
    public static Runnable damageSamples(long runId) {
        TestService.sql("UPDATE sample_chunk SET data = '\\x63'::bytea || data WHERE run_id = ?", runId);
        return () -> TestService.sql(
                "UPDATE sample_chunk SET data = substr(data, 2) WHERE run_id = ? AND get_byte(data, 0) = 99", runId);
    }
}
