package org.cellbench.service.runs;

import java.util.ArrayList;
import java.util.List;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;
import org.cellbench.protocol.Reading;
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

    /** Leaves out chunks that came early and then proved to lie outside the run's start and end. */
    Curve curve(Run run) {
        List<Sample> samples = new ArrayList<>();
        jdbc.query(
                "SELECT data FROM sample_chunk WHERE run_id = ? AND seq BETWEEN ? AND ? ORDER BY seq",
                row -> {
                    for (Reading each : ChunkCodec.decode(row.getBytes(1))) {
                        samples.add(Sample.fromWireUnits(
                                each.timeMs(), each.millivolts(), each.milliamps(), each.tempDc()));
                    }
                },
                run.id(),
                run.firstSeq(),
                run.lastSeq());
        return new Curve(samples);
    }
}
