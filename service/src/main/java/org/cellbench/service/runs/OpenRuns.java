package org.cellbench.service.runs;

import java.sql.Timestamp;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cellbench.service.testers.Boot;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Locks and updates all the runs of a batch by SQL. Nearly every message only adds samples, and loading entities for those would be slow. */
@Component
public record OpenRuns(JdbcClient jdbc) {
    /** A run as its tester names it. */
    public record Name(Boot boot, String runKey) {}

    /** {@code recording} is true while the run is open and does not wait to be graded. */
    public record Locked(long id, boolean recording, RunBounds bounds) {}

    /** Locks and returns those of the runs that exist. */
    public Map<Name, Locked> lock(List<Name> runs) {
        Map<Name, Locked> locked = new HashMap<>();
        jdbc.sql("""
                SELECT place, id, state = 'OPEN' AND pending_state IS NULL, start_seq, end_seq, sample_count, samples_removed_at IS NOT NULL
                FROM run JOIN unnest(?::text[], ?::text[], ?::text[]) WITH ORDINALITY AS named (tester_id, boot, run_key, place)
                    USING (tester_id, boot, run_key)
                ORDER BY id FOR NO KEY UPDATE OF run""")
                .param(runs.stream().map(each -> each.boot().testerId()).toArray(String[]::new))
                .param(runs.stream().map(each -> each.boot().name()).toArray(String[]::new))
                .param(runs.stream().map(Name::runKey).toArray(String[]::new))
                .query(row -> {
                    Name name = runs.get(row.getInt(1) - 1);
                    var bounds = new RunBounds(
                            name.runKey(),
                            row.getObject(4, Long.class),
                            row.getObject(5, Long.class),
                            row.getInt(6),
                            row.getBoolean(7));
                    locked.put(name, new Locked(row.getLong(2), row.getBoolean(3), bounds));
                });
        return locked;
    }

    /** The caller holds the runs' locks. */
    public void setSampleCounts(Map<Long, Integer> byRunId, Instant heardAt) {
        if (byRunId.isEmpty()) {
            return;
        }
        jdbc.sql(
                        "UPDATE run SET sample_count = samples, heard_at = ? FROM unnest(?::bigint[], ?::integer[]) AS grown (run_id, samples) WHERE id = run_id")
                .param(Timestamp.from(heardAt))
                .param(byRunId.keySet().toArray(Long[]::new))
                .param(byRunId.values().toArray(Integer[]::new))
                .update();
    }

    /** Leaves runs whose last gap has closed to be graded, each with the number of messages that it has lost. */
    public void complete(Map<Long, Long> lostByRunId) {
        if (lostByRunId.isEmpty()) {
            return;
        }
        jdbc.sql(
                        "UPDATE run SET pending_state = 'COMPLETE', missing_messages = lost FROM unnest(?::bigint[], ?::bigint[]) AS whole (run_id, lost) WHERE id = run_id")
                .param(lostByRunId.keySet().toArray(Long[]::new))
                .param(lostByRunId.values().toArray(Long[]::new))
                .update();
    }

    /** Returns the ids of these boots' runs that have a start and an end, but still lack a message. */
    public Map<SeqSpan, Long> withGaps(Set<Boot> boots) {
        Map<SeqSpan, Long> ids = new HashMap<>();
        jdbc.sql("""
                SELECT tester_id, boot, start_seq, end_seq, id FROM run
                WHERE state <> 'COMPLETE' AND end_seq IS NOT NULL AND start_seq IS NOT NULL AND tester_id = ANY (?::text[])
                  AND pending_state IS DISTINCT FROM 'COMPLETE'""")
                .param(boots.stream().map(Boot::testerId).toArray(String[]::new))
                .query(row -> {
                    ids.put(
                            new SeqSpan(new Boot(row.getString(1), row.getString(2)), row.getLong(3), row.getLong(4)),
                            row.getLong(5));
                });
        ids.keySet().removeIf(span -> !boots.contains(span.boot()));
        return ids;
    }
}
