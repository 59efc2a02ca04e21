package org.cellbench.edge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.cellbench.protocol.FeedLogin;
import org.cellbench.protocol.Wire;
import org.jspecify.annotations.Nullable;

/** What the edge agent must not forget: messages not yet at the service, how far each boot has come, and logins. */
final class Spool implements AutoCloseable {
    /** A tester that is still on an older boot says where it stands in its status, so forgetting is harmless. */
    private static final Duration PROGRESS_KEPT = Duration.ofDays(30);

    record Boot(String tester, String boot) {}

    @SuppressWarnings("ArrayRecordComponent") // Never compared, and copying each payload would be waste.
    record Entry(String tester, long receivedUnixMs, byte[] payload) {}

    /** {@code feedTopic} is null for a tester. */
    record Login(String passwordHash, @Nullable String feedTopic) {}

    record Row(long id, String tester, int bytes) {}

    /** {@code throughSeqs} has, for each boot named, the seq up to which nothing is missing. */
    record Committed(List<Row> rows, Map<Boot, Long> throughSeqs, boolean endsRun) {}

    private record Progress(long throughSeq, boolean anyCameEarly) {}

    private static final int ROWS_PER_INSERT = 64;
    private static final String WITH_IDS = "FROM message WHERE id IN (SELECT value FROM json_each(?))";

    private final SpoolFile file;
    private final DiskRoom room;
    private final AtomicLong size = new AtomicLong();
    private volatile boolean blocked;

    private Spool(SpoolFile file, DiskRoom room) {
        this.file = file;
        this.room = room;
    }

    static Spool open(Path folder) throws IOException, SQLException {
        Spool spool = new Spool(SpoolFile.open(folder), new DiskRoom(folder));
        try {
            spool.room.tend();
            spool.size.set(spool.file
                    .query("SELECT count(*) FROM message", row -> row.getLong(1))
                    .get(0));
            return spool;
        } catch (SQLException e) {
            spool.close();
            throw e;
        }
    }

    /**
     * Commits all or nothing.
     *
     * @param floors for each boot, the seq up to which its tester will send nothing more
     */
    Committed commit(List<Entry> entries, Map<Boot, Long> floors) throws SQLException {
        try {
            if (!entries.isEmpty() && !hasRoom()) {
                throw new SQLException("its disk is full, so testers must hold their messages");
            }
            Committed committed = file.inTransaction(() -> insert(entries, floors));
            size.addAndGet(entries.size());
            blocked = false;
            return committed;
        } catch (SQLException e) {
            blocked = true;
            throw e;
        }
    }

    private boolean hasRoom() throws SQLException {
        return file.query(
                        "SELECT (page_count - freelist_count) * page_size, freelist_count * page_size FROM pragma_page_count, pragma_freelist_count, pragma_page_size",
                        row -> room.allowsMore(row.getLong(1), row.getLong(2)))
                .get(0);
    }

    /** Whether the last commit failed. */
    boolean isBlocked() {
        return blocked;
    }

    private Committed insert(List<Entry> entries, Map<Boot, Long> floors) throws SQLException {
        Map<Boot, NavigableSet<Long>> arrived = new HashMap<>();
        floors.keySet().forEach(boot -> arrived.put(boot, new TreeSet<>()));
        List<Row> rows = new ArrayList<>();
        boolean endsRun = false;
        insertRows(entries);
        // Within a transaction, AUTOINCREMENT leaves no gaps.
        long id =
                file.query("SELECT last_insert_rowid()", row -> row.getLong(1)).get(0) - entries.size();
        for (Entry entry : entries) {
            rows.add(new Row(++id, entry.tester(), entry.payload().length));
            Wire.Envelope envelope = FeedLogin.isName(entry.tester())
                    ? null
                    : Wire.readEnvelope(entry.payload()).orElse(null);
            if (envelope != null) {
                arrived.computeIfAbsent(new Boot(entry.tester(), envelope.key().boot()), boot -> new TreeSet<>())
                        .add(envelope.key().seq());
                endsRun = endsRun || envelope.endsRun();
            }
        }
        Map<Boot, Long> progress = new HashMap<>();
        for (Map.Entry<Boot, NavigableSet<Long>> each : arrived.entrySet()) {
            progress.put(
                    each.getKey(), advance(each.getKey(), floors.getOrDefault(each.getKey(), 0L), each.getValue()));
        }
        return new Committed(rows, progress, endsRun);
    }

    /** A statement costs as much as several rows do. Their sizes are powers of two, so only a few are ever prepared. */
    private void insertRows(List<Entry> entries) throws SQLException {
        for (int done = 0; done < entries.size(); ) {
            int rows = Math.min(ROWS_PER_INSERT, Integer.highestOneBit(entries.size() - done));
            List<Object> values = new ArrayList<>();
            entries.subList(done, done + rows)
                    .forEach(each -> Collections.addAll(values, each.tester(), each.receivedUnixMs(), each.payload()));
            file.execute(
                    "INSERT INTO message (tester, received_unix_ms, payload) VALUES (?, ?, ?)"
                            + ", (?, ?, ?)".repeat(rows - 1),
                    values.toArray());
            done += rows;
        }
    }

    private long advance(Boot boot, long floor, NavigableSet<Long> arrived) throws SQLException {
        long now = System.currentTimeMillis();
        Progress before = file.query(
                        """
                        SELECT (SELECT through_seq FROM progress WHERE tester = ?1 AND boot = ?2),
                               EXISTS (SELECT 1 FROM ahead WHERE tester = ?1 AND boot = ?2)""", row -> new Progress(row.getLong(1), row.getBoolean(2)), boot.tester(), boot.boot())
                .get(0);
        long through = Math.max(before.throughSeq(), floor);
        while (arrived.contains(through + 1) || (before.anyCameEarly() && cameEarly(boot, through + 1))) {
            through++;
        }
        for (long seq : arrived.tailSet(through, false)) {
            file.execute("INSERT OR IGNORE INTO ahead VALUES (?, ?, ?, ?)", boot.tester(), boot.boot(), seq, now);
        }
        if (through > before.throughSeq()) {
            file.execute(
                    "INSERT OR REPLACE INTO progress VALUES (?, ?, ?, ?)", boot.tester(), boot.boot(), through, now);
        }
        if (before.anyCameEarly()) {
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

    /** Fills the batches with the oldest messages after that row. */
    void readOldestAfter(long id, Batches batches) throws SQLException {
        read(batches, "FROM message WHERE id > ?", id);
    }

    /** Fills the batches with these rows, as far as they are still there. */
    void readWithIds(List<Long> ids, Batches batches) throws SQLException {
        read(batches, WITH_IDS, ids.toString());
    }

    private void read(Batches batches, String from, Object value) throws SQLException {
        file.queryWhile(
                batches::wantMore,
                "SELECT id, tester, received_unix_ms, payload " + from + " ORDER BY id",
                row -> {
                    byte[] payload = requireNonNullElse(row.getBytes(4), new byte[0]);
                    // The driver would make a buffer for each row to give the same column as text.
                    String tester = new String(requireNonNullElse(row.getBytes(2), new byte[0]), UTF_8);
                    batches.add(row.getLong(1), new Entry(tester, row.getLong(3), payload));
                    return true;
                },
                value);
    }

    /** Each of the rows must be in the spool, and be named once. */
    void delete(List<Long> ids) throws SQLException {
        room.tend();
        long first = Collections.min(ids);
        long last = Collections.max(ids);
        if (last - first + 1 == ids.size()) {
            file.execute("DELETE FROM message WHERE id BETWEEN ? AND ?", first, last);
        } else {
            file.execute("DELETE " + WITH_IDS, ids.toString());
        }
        size.addAndGet(-ids.size());
    }

    /** In messages. */
    long size() {
        return Math.max(0, size.get());
    }

    /** Of the oldest message; 0 if there is none. */
    long ageMs() throws SQLException {
        return file
                .query(
                        "SELECT received_unix_ms FROM message ORDER BY id LIMIT 1",
                        row -> Math.max(0, System.currentTimeMillis() - row.getLong(1)))
                .stream()
                .findFirst()
                .orElse(0L);
    }

    SafetyNotes safetyNotes() {
        return new SafetyNotes(file);
    }

    /** Returns the logins by name. */
    Map<String, Login> logins() throws SQLException {
        return file
                .query(
                        "SELECT tester, password_hash, feed_topic FROM credential",
                        row -> Map.entry(row.getString(1), new Login(row.getString(2), row.getString(3))))
                .stream()
                .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    void replaceLogins(Map<String, Login> logins) throws SQLException {
        file.inTransaction(() -> {
            file.execute("DELETE FROM credential");
            for (Map.Entry<String, Login> each : logins.entrySet()) {
                file.execute(
                        "INSERT INTO credential VALUES (?, ?, nullif(?, ''))",
                        each.getKey(),
                        each.getValue().passwordHash(),
                        requireNonNullElse(each.getValue().feedTopic(), ""));
            }
            return logins.size();
        });
    }

    @Override
    public void close() {
        file.close();
    }
}
