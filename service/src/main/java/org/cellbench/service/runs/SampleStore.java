package org.cellbench.service.runs;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;
import org.cellbench.diagnostics.SampleColumns;
import org.cellbench.protocol.UpMessage;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Repository;

/** Samples, one row for each message. Plain JDBC: there are too many of them for entities. */
@Repository
class SampleStore {

    record Chunk(long runId, UpMessage.Samples samples) {
        @Nullable
        Object[] row() {
            return new @Nullable Object[] {
                runId, samples.header().key().seq(), samples.phase(), ChunkCodec.encode(samples.readings())
            };
        }
    }

    private final JdbcTemplate jdbc;

    SampleStore(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    void add(List<Chunk> chunks) {
        jdbc.batchUpdate(
                "INSERT INTO sample_chunk (run_id, seq, phase, data) VALUES (?, ?, ?, ?)",
                chunks.stream().map(Chunk::row).toList());
    }

    void addImported(Run run, Curve curve) {
        ChunkCodec.forEachFineChunk(
                curve,
                (data, number) -> jdbc.update(
                        "INSERT INTO sample_chunk (run_id, seq, data) VALUES (?, ?, ?)", run.id(), number, data));
    }

    void delete(Run run) {
        jdbc.update("DELETE FROM sample_chunk WHERE run_id = ?", run.id());
    }

    Optional<Sample> latest(Run run) {
        return jdbc
                .query(
                        "SELECT data FROM sample_chunk WHERE run_id = ? ORDER BY seq DESC LIMIT 1",
                        (row, number) -> row.getBytes(1),
                        run.id())
                .stream()
                .flatMap(data -> ChunkCodec.decode(data).stream())
                .max(Comparator.comparingDouble(Sample::timeS));
    }

    /** Leaves out chunks that came early and then proved to lie outside the run's start and end. */
    Curve curve(Run run) {
        SampleColumns samples = new SampleColumns();
        jdbc.query(
                "SELECT data FROM sample_chunk WHERE run_id = ? AND seq BETWEEN ? AND ? ORDER BY seq",
                row -> {
                    ChunkCodec.decode(row.getBytes(1)).forEach(samples::add);
                },
                run.id(),
                run.firstSeq(),
                run.lastSeq());
        return new Curve(samples);
    }
}
