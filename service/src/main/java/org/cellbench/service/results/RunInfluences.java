package org.cellbench.service.results;

import java.sql.Timestamp;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.results.loadtest.LoadTestKind;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** Finds the tests within a run's reach, and keeps the reaches that wait for a second look. */
@Repository
class RunInfluences {
    private static final String AFTER_CHARGE = """
            procedure = 'LOAD_TEST' AND battery_id = :battery AND started_at BETWEEN :started AND :chargedUntil""";

    /** From the next calibration on, this one makes no difference. */
    private static final String AFTER_CALIBRATION = """
            procedure = 'LOAD_TEST' AND tester_id = :tester AND channel = :channel AND started_at >= :started
            AND started_at <= coalesce((
                SELECT min(started_at) FROM run WHERE tester_id = :tester AND channel = :channel AND procedure = 'CALIBRATION'
                AND started_at > :started AND state <> 'OPEN' AND outcome = 'COMPLETED' AND params ->> 'quantity' = 'voltage'
                AND NOT simulated), 'infinity')""";

    /** Those after the next that has a verdict are held against that one. */
    private static final String AFTER_CAPACITY_TEST = """
            procedure = 'CAPACITY_TEST' AND battery_id = :battery AND simulated = :simulated AND (id = :run OR started_at > :started
            AND started_at <= coalesce((
                SELECT min(started_at) FROM run r JOIN capacity_result c ON c.run_id = r.id WHERE battery_id = :battery
                AND simulated = :simulated AND started_at > :started AND NOT voided AND c.share IS NOT NULL AND r.id <> :run), 'infinity'))""";

    private final JdbcClient jdbc;

    RunInfluences(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** Oldest first. A test is within its own reach. */
    List<Long> testsWithin(RunInfluence reach) {
        if (reach.procedure() == Procedure.LOAD_TEST) {
            return List.of(reach.runId());
        }
        String condition = switch (reach.procedure()) {
            case CHARGE -> AFTER_CHARGE;
            case CALIBRATION -> AFTER_CALIBRATION;
            default -> AFTER_CAPACITY_TEST;
        };
        return statement(
                        "SELECT id FROM run WHERE state <> 'OPEN' AND NOT voided AND " + condition
                                + " ORDER BY started_at, id",
                        reach)
                .param("chargedUntil", Timestamp.from(reach.endedAt().plus(LoadTestKind.RECENT_CHARGE)))
                .query((row, number) -> row.getLong(1))
                .list();
    }

    void note(RunInfluence reach) {
        statement("""
                INSERT INTO regrading_due (run_id, procedure, simulated, battery_id, tester_id, channel, started_at, ended_at)
                VALUES (:run, :procedure, :simulated, :battery, :tester, :channel, :started, :ended)""", reach).update();
    }

    /** By the ids of their notes, in that order. */
    Map<Long, RunInfluence> notedAfter(long noteId, int most) {
        Map<Long, RunInfluence> noted = new LinkedHashMap<>();
        jdbc.sql("SELECT * FROM regrading_due WHERE id > ? ORDER BY id LIMIT ?")
                .params(noteId, most)
                .query(row -> {
                    noted.put(
                            row.getLong("id"),
                            new RunInfluence(
                                    row.getLong("run_id"),
                                    Procedure.valueOf(row.getString("procedure")),
                                    row.getBoolean("simulated"),
                                    row.getObject("battery_id", Long.class),
                                    row.getString("tester_id"),
                                    row.getObject("channel", Integer.class),
                                    row.getTimestamp("started_at").toInstant(),
                                    row.getTimestamp("ended_at").toInstant()));
                });
        return noted;
    }

    void drop(List<Long> noteIds) {
        jdbc.sql("DELETE FROM regrading_due WHERE id = ANY (?)")
                .param(noteIds.stream().mapToLong(id -> id).toArray())
                .update();
    }

    private JdbcClient.StatementSpec statement(String sql, RunInfluence reach) {
        return jdbc.sql(sql)
                .param("run", reach.runId())
                .param("procedure", reach.procedure().name())
                .param("simulated", reach.simulated())
                .param("battery", reach.batteryId())
                .param("tester", reach.testerId())
                .param("channel", reach.channel())
                .param("started", Timestamp.from(reach.startedAt()))
                .param("ended", Timestamp.from(reach.endedAt()));
    }
}
