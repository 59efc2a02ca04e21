package org.cellbench.edge;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.cellbench.protocol.MessageKey;
import org.cellbench.protocol.Uplink;
import org.jspecify.annotations.Nullable;

/** What the edge agent must not forget: messages not yet at the service, how far each boot has come, and logins. */
final class Spool implements AutoCloseable {
    /** A tester that is still on an older boot says where it stands in its status, so forgetting is harmless. */
    private static final Duration PROGRESS_KEPT = Duration.ofDays(30);

    record Boot(String tester, String boot) {}

    /** A message to keep, and which one it is if it says so. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and copying each payload would be waste.
    record Entry(
            String tester,
            long receivedUnixMs,
            byte[] payload,
            @Nullable MessageKey key) {}

    /** The oldest messages, which end at row {@code lastId}. */
    record Slice(List<Uplink.Spooled> messages, long lastId) {}

    record Backlog(long messages, long ageMs) {}

    private final SpoolFile file;

    private Spool(SpoolFile file) {
        this.file = file;
    }

    static Spool open(Path folder) throws IOException, SQLException {
        return new Spool(SpoolFile.open(folder));
    }

    /**
     * Commits all or nothing.
     *
     * @param floors for each boot, the seq up to which its tester will send nothing more
     * @return for each boot named, the seq up to which nothing is missing
     */
    Map<Boot, Long> commit(List<Entry> entries, Map<Boot, Long> floors) throws SQLException {
        return file.inTransaction(() -> {
            Map<Boot, NavigableSet<Long>> arrived = new HashMap<>();
            floors.keySet().forEach(boot -> arrived.put(boot, new TreeSet<>()));
            for (Entry entry : entries) {
                file.execute(
                        "INSERT INTO message (tester, received_unix_ms, payload) VALUES (?, ?, ?)",
                        entry.tester(),
                        entry.receivedUnixMs(),
                        entry.payload());
                MessageKey key = entry.key();
                if (key != null) {
                    arrived.computeIfAbsent(new Boot(entry.tester(), key.boot()), boot -> new TreeSet<>())
                            .add(key.seq());
                }
            }
            Map<Boot, Long> progress = new HashMap<>();
            for (Map.Entry<Boot, NavigableSet<Long>> each : arrived.entrySet()) {
                progress.put(
                        each.getKey(), advance(each.getKey(), floors.getOrDefault(each.getKey(), 0L), each.getValue()));
            }
            return progress;
        });
    }

    private long advance(Boot boot, long floor, NavigableSet<Long> arrived) throws SQLException {
        long now = System.currentTimeMillis();
        long before = file.query(
                        "SELECT coalesce(max(through_seq), 0) FROM progress WHERE tester = ? AND boot = ?",
                        row -> row.getLong(1),
                        boot.tester(),
                        boot.boot())
                .get(0);
        long through = Math.max(before, floor);
        while (arrived.contains(through + 1) || cameEarly(boot, through + 1)) {
            through++;
        }
        for (long seq : arrived.tailSet(through, false)) {
            file.execute("INSERT OR IGNORE INTO ahead VALUES (?, ?, ?, ?)", boot.tester(), boot.boot(), seq, now);
        }
        if (through > before) {
            file.execute(
                    "INSERT OR REPLACE INTO progress VALUES (?, ?, ?, ?)", boot.tester(), boot.boot(), through, now);
            file.execute(
                    "DELETE FROM ahead WHERE tester = ? AND boot = ? AND seq <= ?",
                    boot.tester(),
                    boot.boot(),
                    through);
        }
        return through;
    }

    private boolean cameEarly(Boot boot, long seq) throws SQLException {
        return !file.query(
                        "SELECT 1 FROM ahead WHERE tester = ? AND boot = ? AND seq = ?",
                        row -> true,
                        boot.tester(),
                        boot.boot(),
                        seq)
                .isEmpty();
    }

    void forgetOldProgress() throws SQLException {
        long before = System.currentTimeMillis() - PROGRESS_KEPT.toMillis();
        file.execute("DELETE FROM progress WHERE updated_unix_ms < ?", before);
        file.execute("DELETE FROM ahead WHERE updated_unix_ms < ?", before);
    }

    /** Stops after the message that passes {@code maxBytes}, so one large message still goes. */
    Slice oldest(int maxMessages, long maxBytes) throws SQLException {
        long lastId =
                file.query("""
                SELECT coalesce(max(id), 0) FROM (
                    SELECT id, sum(bytes) OVER (ORDER BY id) - bytes AS bytes_before
                    FROM (SELECT id, length(payload) AS bytes FROM message ORDER BY id LIMIT ?))
                WHERE bytes_before < ?""", row -> row.getLong(1), maxMessages, maxBytes).get(0);
        return new Slice(
                file.query(
                        "SELECT tester, received_unix_ms, payload FROM message WHERE id <= ? ORDER BY id",
                        row -> Uplink.Spooled.of(
                                row.getString(1), row.getLong(2), requireNonNullElse(row.getBytes(3), new byte[0])),
                        lastId),
                lastId);
    }

    void delete(Slice slice) throws SQLException {
        file.execute("DELETE FROM message WHERE id <= ?", slice.lastId());
    }

    /** Ids have no gaps, since rows leave only from the front; that spares counting a long backlog. */
    Backlog backlog() throws SQLException {
        return file
                .query(
                        "SELECT (SELECT max(id) FROM message) - id + 1, received_unix_ms FROM message ORDER BY id LIMIT 1",
                        row -> new Backlog(row.getLong(1), Math.max(0, System.currentTimeMillis() - row.getLong(2))))
                .stream()
                .findFirst()
                .orElse(new Backlog(0, 0));
    }

    Map<String, String> passwordHashes() throws SQLException {
        return file
                .query(
                        "SELECT tester, password_hash FROM credential",
                        row -> Map.entry(row.getString(1), row.getString(2)))
                .stream()
                .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    void replacePasswordHashes(Map<String, String> hashes) throws SQLException {
        file.inTransaction(() -> {
            file.execute("DELETE FROM credential");
            for (Map.Entry<String, String> each : hashes.entrySet()) {
                file.execute("INSERT INTO credential VALUES (?, ?)", each.getKey(), each.getValue());
            }
            return hashes.size();
        });
    }

    @Override
    public void close() {
        file.close();
    }
}
