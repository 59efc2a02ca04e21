package org.cellbench.service.samples;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;
import org.cellbench.protocol.UpMessage;
import org.cellbench.service.runs.Run;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Stores samples by plain JDBC. Each batch's samples of a run wait in a row of their own, until there are enough to
 * compress or the run closes. A writer must hold the run's lock.
 */
@Component
public record SampleStore(JdbcClient jdbc) {
    /** When compressed, this many samples are about what PostgreSQL keeps inside a row. */
    private static final int MIN_PACKED = 700;
    /** The pack size differs by run, so that runs which began together are not all packed in the same second. */
    private static final int PACKED_SPREAD = 200;

    /** {@code runSamples} is the run's count with these samples included. A run that {@code closes} expects no more. */
    public record Addition(long runId, List<UpMessage.Samples> messages, int runSamples, boolean closes) {
        boolean fillsAPack() {
            long size = MIN_PACKED + runId % PACKED_SPREAD;
            int added =
                    messages.stream().mapToInt(each -> each.readings().size()).sum();
            return closes || (runSamples - added) / size != runSamples / size;
        }
    }

    public void add(List<Addition> additions) {
        Map<Long, List<Message>> waiting = new HashMap<>();
        Map<Long, List<Message>> full = new HashMap<>();
        additions.forEach(each -> (each.fillsAPack() ? full : waiting)
                .put(
                        each.runId(),
                        new ArrayList<>(
                                each.messages().stream().map(Message::of).toList())));
        insert(waiting, true, PackCodec::plain);
        packWithWhatWaits(full);
    }

    /** Packs the waiting samples of runs that close. */
    public void pack(List<Run> runs) {
        packWithWhatWaits(runs.stream().collect(Collectors.toMap(Run::id, run -> new ArrayList<>())));
    }

    private void packWithWhatWaits(Map<Long, List<Message>> byRun) {
        if (!byRun.isEmpty()) {
            jdbc.sql("DELETE FROM sample_chunk_waiting WHERE run_id = ANY (?) RETURNING run_id, data")
                    .param(byRun.keySet().stream().mapToLong(id -> id).toArray())
                    .query(row -> {
                        requireNonNull(byRun.get(row.getLong(1))).addAll(PackCodec.decode(row.getBytes(2)));
                    });
            insert(byRun, false, PackCodec::compressed);
        }
    }

    private void insert(Map<Long, List<Message>> byRun, boolean waiting, Function<List<Message>, byte[]> encode) {
        List<Map.Entry<Long, List<Message>>> rows = byRun.entrySet().stream()
                .filter(each -> !each.getValue().isEmpty())
                .toList();
        if (!rows.isEmpty()) {
            rows.forEach(each -> each.getValue().sort(Message.BY_SEQ));
            jdbc.sql(
                            "INSERT INTO sample_chunk (waiting, run_id, seq, data) SELECT ?, * FROM unnest(?::bigint[], ?::bigint[], ?::bytea[])")
                    .param(waiting)
                    .param(rows.stream().mapToLong(Map.Entry::getKey).toArray())
                    .param(rows.stream()
                            .mapToLong(each -> each.getValue().get(0).seq())
                            .toArray())
                    .param(rows.stream()
                            .map(each -> encode.apply(each.getValue()))
                            .toArray(byte[][]::new))
                    .update();
        }
    }

    public void addImported(Run run, Curve curve) {
        ChunkCodec.forEachFineChunk(
                curve,
                (data, number) -> jdbc.sql(
                                "INSERT INTO sample_chunk (waiting, run_id, seq, data) VALUES (false, ?, ?, ?)")
                        .params(run.id(), number, data)
                        .update());
    }

    public void delete(List<Long> runIds) {
        jdbc.sql("DELETE FROM sample_chunk WHERE run_id = ANY (?)")
                .param(runIds.toArray(Long[]::new))
                .update();
    }

    public Optional<Sample> latest(Run run) {
        return jdbc
                .sql("SELECT data FROM sample_chunk WHERE run_id = ? ORDER BY seq DESC LIMIT 1")
                .param(run.id())
                .query((row, number) -> row.getBytes(1))
                .list()
                .stream()
                .flatMap(data -> PackCodec.isPack(data)
                        ? PackCodec.decode(data).stream()
                                .flatMap(each -> IntStream.range(0, each.size()).mapToObj(each::sample))
                        : ChunkCodec.decode(data).stream())
                .max(Comparator.comparingDouble(Sample::timeS));
    }

    public Curve curve(Run run) {
        return requireNonNull(curves(List.of(run)).get(run.id()));
    }

    /** Returns each run's curve by its id. */
    public Map<Long, Curve> curves(List<Run> runs) {
        Map<Long, CurveBuilder> builders =
                runs.stream().collect(Collectors.toMap(Run::id, run -> new CurveBuilder(run.bounds())));
        jdbc.sql("SELECT run_id, seq, data FROM sample_chunk WHERE run_id = ANY (?) ORDER BY run_id, seq")
                .param(runs.stream().mapToLong(Run::id).toArray())
                .query(row -> {
                    requireNonNull(builders.get(row.getLong(1))).addRow(row.getLong(2), row.getBytes(3));
                });
        return builders.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, each -> each.getValue().build()));
    }
}
