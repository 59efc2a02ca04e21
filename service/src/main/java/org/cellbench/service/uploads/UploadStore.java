package org.cellbench.service.uploads;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.util.UUID;
import org.cellbench.service.input.RefusedException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Repository;
import org.springframework.transaction.annotation.Transactional;

/** Holds a file between its upload and its saving. It is deleted after a day, saved or not. */
@Repository
@Transactional(rollbackFor = IOException.class)
public class UploadStore {
    private static final int PART_BYTES = 1 << 20;
    private static final Duration KEPT = Duration.ofDays(1);

    /** Both are 0 until the saving has begun. */
    public record Progress(int rowsDone, int rowsTotal) {}

    private final JdbcClient jdbc;
    private final Clock clock;

    UploadStore(JdbcClient jdbc, Clock clock) {
        this.jdbc = jdbc;
        this.clock = clock;
    }

    public UUID add(UploadedFile file) throws IOException {
        UUID id = UUID.randomUUID();
        jdbc.sql("INSERT INTO upload VALUES (?, ?, ?)")
                .params(id, file.name(), Timestamp.from(clock.instant()))
                .update();
        try (InputStream in = Files.newInputStream(file.path())) {
            int position = 0;
            for (byte[] part = in.readNBytes(PART_BYTES); part.length > 0; part = in.readNBytes(PART_BYTES)) {
                jdbc.sql("INSERT INTO upload_part VALUES (?, ?, ?)")
                        .params(id, position++, part)
                        .update();
            }
        }
        return id;
    }

    public UploadedFile fetch(UUID id) throws IOException {
        // The lock keeps the parts from being deleted while they are read.
        String name = jdbc.sql("SELECT file_name FROM upload WHERE id = ? FOR SHARE")
                .param(id)
                .query(String.class)
                .optional()
                .orElseThrow(() -> RefusedException.notFound("upload.error.expired"));
        UploadedFile file = new UploadedFile(Files.createTempFile("cellbench-", ".upload"), name);
        try (OutputStream out = Files.newOutputStream(file.path())) {
            for (int position : jdbc.sql("SELECT position FROM upload_part WHERE upload_id = ? ORDER BY 1")
                    .param(id)
                    .query((row, number) -> row.getInt(1))
                    .list()) {
                out.write(jdbc.sql("SELECT data FROM upload_part WHERE upload_id = ? AND position = ?")
                        .params(id, position)
                        .query((row, number) -> row.getBytes(1))
                        .single());
            }
            return file;
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e;
        }
    }

    /** Any replica can then say how far the file's saving has got. */
    public void setProgress(UUID id, int rowsDone, int rowsTotal) {
        jdbc.sql("UPDATE upload SET rows_done = ?, rows_total = ? WHERE id = ?")
                .params(rowsDone, rowsTotal, id)
                .update();
    }

    public Progress progress(UUID id) {
        return jdbc.sql("SELECT rows_done, rows_total FROM upload WHERE id = ?")
                .param(id)
                .query(Progress.class)
                .optional()
                .orElseThrow(() -> RefusedException.notFound("upload.error.expired"));
    }

    @Scheduled(initialDelayString = "1m", fixedDelayString = "1h")
    void dropOld() {
        jdbc.sql("DELETE FROM upload WHERE uploaded_at < ?")
                .param(Timestamp.from(clock.instant().minus(KEPT)))
                .update();
    }
}
