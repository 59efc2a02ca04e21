package org.cellbench.service.runs;

import java.sql.Timestamp;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import org.cellbench.protocol.Limits;
import org.cellbench.service.ingest.RunRecorder;
import org.cellbench.service.replicas.ReplicaSignals;
import org.cellbench.service.samples.PackCodec;
import org.cellbench.service.samples.SampleStore;
import org.cellbench.service.testers.Boot;
import org.cellbench.service.testers.Tester;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** What ingest does to all the runs of a batch at once. Nearly every message is more samples for one that is going on. */
@Repository
public class OpenRuns {
    /** As its tester knows it. */
    public record Name(Boot boot, String runKey) {}

    /** {@code messages} has at least one. */
    public record More(Name run, List<PackCodec.Message> messages) {
        LongStream seqs() {
            return messages.stream().mapToLong(PackCodec.Message::seq);
        }
    }

    private final JdbcClient jdbc;
    private final SampleStore samples;
    private final ReplicaSignals signals;

    OpenRuns(JdbcClient jdbc, SampleStore samples, ReplicaSignals signals) {
        this.jdbc = jdbc;
        this.samples = samples;
        this.signals = signals;
    }

    /** Takes only what {@link Run#take} would, and only for runs that are open. Returns those. */
    public Set<Name> extend(List<More> offered, Instant now) {
        if (offered.isEmpty()) {
            return Set.of();
        }
        Set<Name> extended = new HashSet<>();
        List<SampleStore.Addition> additions = new ArrayList<>();
        withNames("""
                        UPDATE run r SET sample_count = sample_count + samples, heard_at = :now
                        FROM unnest(:testers::text[], :boots::text[], :keys::text[], :firsts::bigint[], :lasts::bigint[], :samples::integer[])
                            WITH ORDINALITY AS more (tester_id, boot, run_key, first_seq, last_seq, samples, place)
                        WHERE (r.tester_id, r.boot, r.run_key) = (more.tester_id, more.boot, more.run_key) AND state = 'OPEN'
                          AND first_seq > coalesce(start_seq, 0) AND (last_seq < end_seq) IS NOT FALSE AND sample_count + samples <= :most
                        RETURNING place, id, sample_count""", offered.stream().map(More::run).toList())
                .param("now", Timestamp.from(now))
                .param(
                        "firsts",
                        offered.stream()
                                .mapToLong(each -> each.seqs().min().orElseThrow())
                                .toArray())
                .param(
                        "lasts",
                        offered.stream()
                                .mapToLong(each -> each.seqs().max().orElseThrow())
                                .toArray())
                .param(
                        "samples",
                        offered.stream()
                                .mapToInt(each -> SampleStore.samplesIn(each.messages()))
                                .toArray())
                .param("most", Limits.SAMPLES_PER_RUN)
                .query(row -> {
                    More more = offered.get(row.getInt(1) - 1);
                    extended.add(more.run());
                    additions.add(new SampleStore.Addition(row.getLong(2), more.messages(), row.getInt(3)));
                });
        samples.add(additions);
        extended.forEach(run -> signals.send(Tester.signalOf(run.boot().testerId())));
        return extended;
    }

    /** Returns the ids of those that exist. */
    public Map<Name, Long> lock(List<Name> runs) {
        Map<Name, Long> ids = new HashMap<>();
        if (!runs.isEmpty()) {
            withNames("""
                            SELECT place, id FROM run JOIN unnest(:testers::text[], :boots::text[], :keys::text[])
                                WITH ORDINALITY AS named (tester_id, boot, run_key, place) USING (tester_id, boot, run_key)
                            ORDER BY id FOR NO KEY UPDATE OF run""", runs).query(row -> {
                ids.put(runs.get(row.getInt(1) - 1), row.getLong(2));
            });
        }
        return ids;
    }

    private JdbcClient.StatementSpec withNames(String sql, List<Name> runs) {
        return jdbc.sql(sql)
                .param(
                        "testers",
                        runs.stream().map(each -> each.boot().testerId()).toArray(String[]::new))
                .param("boots", runs.stream().map(each -> each.boot().name()).toArray(String[]::new))
                .param("keys", runs.stream().map(Name::runKey).toArray(String[]::new));
    }

    /** The ids of these boots' runs that have both ends, but lack a message. Any message of the boot may be that one. */
    public Map<RunRecorder.Span, Long> withGaps(Set<Boot> boots) {
        Map<RunRecorder.Span, Long> ids = new HashMap<>();
        jdbc.sql("""
                        SELECT tester_id, boot, start_seq, end_seq, id FROM run
                        WHERE state <> 'COMPLETE' AND end_seq IS NOT NULL AND start_seq IS NOT NULL AND tester_id = ANY (?::text[])""")
                .param(boots.stream().map(Boot::testerId).toArray(String[]::new))
                .query(row -> {
                    ids.put(
                            new RunRecorder.Span(
                                    new Boot(row.getString(1), row.getString(2)), row.getLong(3), row.getLong(4)),
                            row.getLong(5));
                });
        ids.keySet().removeIf(span -> !boots.contains(span.boot()));
        return ids;
    }
}
