package org.cellbench.edge;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteConfig;

/** The SQLite file behind the spool: its format, its durability, and one agent at a time. */
final class SpoolFile implements AutoCloseable {
    static final String NAME = "spool.db";

    private static final Logger LOG = LoggerFactory.getLogger(SpoolFile.class);
    /** What each format adds to the one before. Never edit a released one. */
    private static final List<List<String>> FORMATS = List.of(
            List.of("""
            CREATE TABLE message (id INTEGER PRIMARY KEY AUTOINCREMENT, tester TEXT NOT NULL,
                received_unix_ms INTEGER NOT NULL, payload BLOB NOT NULL)""", """
            CREATE TABLE progress (tester TEXT, boot TEXT, through_seq INTEGER NOT NULL,
                updated_unix_ms INTEGER NOT NULL, PRIMARY KEY (tester, boot)) WITHOUT ROWID""", """
            CREATE TABLE ahead (tester TEXT, boot TEXT, seq INTEGER,
                updated_unix_ms INTEGER NOT NULL, PRIMARY KEY (tester, boot, seq)) WITHOUT ROWID""", "CREATE TABLE credential (tester TEXT PRIMARY KEY, password_hash TEXT NOT NULL)"),
            List.of("CREATE TABLE held_stop (id TEXT PRIMARY KEY, tester TEXT NOT NULL, aim TEXT NOT NULL)", """
            CREATE TABLE classic_caution (tester TEXT PRIMARY KEY, alarm INTEGER NOT NULL, hot INTEGER NOT NULL,
                rest_mv INTEGER, loaded_mv INTEGER)"""),
            List.of("ALTER TABLE credential ADD feed_topic TEXT"));

    private static final int FORMAT = FORMATS.size();

    interface Work<T> {
        T run() throws SQLException;
    }

    interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    private interface Use<T> {
        T of(PreparedStatement statement) throws SQLException;
    }

    private final FileChannel lock;
    private final Connection connection;
    private final Map<String, PreparedStatement> prepared = new HashMap<>();

    private SpoolFile(FileChannel lock, Connection connection) {
        this.lock = lock;
        this.connection = connection;
    }

    static SpoolFile open(Path folder) throws IOException, SQLException {
        Files.createDirectories(folder);
        FileChannel lock =
                FileChannel.open(folder.resolve("spool.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        SpoolFile file;
        try {
            if (!acquire(lock)) {
                throw new IOException("Another edge agent is using " + folder);
            }
            SQLiteConfig settings = new SQLiteConfig();
            // Or the driver would follow each INSERT with a query of its own.
            settings.setGetGeneratedKeys(false);
            file = new SpoolFile(
                    lock,
                    DriverManager.getConnection(
                            "jdbc:sqlite:" + folder.resolve(NAME).toUri(), settings.toProperties()));
        } catch (IOException | SQLException e) {
            lock.close();
            throw e;
        }
        try {
            file.prepare();
            return file;
        } catch (SQLException e) {
            file.close();
            throw e;
        }
    }

    private static boolean acquire(FileChannel lock) throws IOException {
        try {
            return lock.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }

    private void prepare() throws SQLException {
        int format = query("PRAGMA user_version", row -> row.getInt(1)).get(0);
        if (format > FORMAT) {
            throw new SQLException(
                    "it has format " + format + ", from a newer Cellbench; this one knows format " + FORMAT);
        }
        execute("PRAGMA journal_mode = WAL");
        // In WAL mode, anything less than FULL can lose a commit in a power cut.
        execute("PRAGMA synchronous = FULL");
        if (format < FORMAT) {
            inTransaction(() -> {
                for (List<String> statements : FORMATS.subList(format, FORMAT)) {
                    for (String statement : statements) {
                        execute(statement);
                    }
                }
                execute("PRAGMA user_version = " + FORMAT);
                return FORMAT;
            });
        }
    }

    synchronized <T> T inTransaction(Work<T> work) throws SQLException {
        execute("BEGIN");
        try {
            T result = work.run();
            execute("COMMIT");
            return result;
        } catch (SQLException | RuntimeException e) {
            try {
                execute("ROLLBACK");
            } catch (SQLException alreadyRolledBack) {
                e.addSuppressed(alreadyRolledBack);
            }
            throw e;
        }
    }

    synchronized void execute(String sql, Object... values) throws SQLException {
        withStatement(sql, statement -> {
            // A statement that answers, such as a PRAGMA, stays under way until its rows are closed.
            if (bind(statement, values).execute()) {
                statement.getResultSet().close();
            }
            return true;
        });
    }

    synchronized <T> List<T> query(String sql, RowReader<T> reader, Object... values) throws SQLException {
        return queryWhile(() -> true, sql, reader, values);
    }

    /** Asks {@code wantsMore} before each row. */
    synchronized <T> List<T> queryWhile(BooleanSupplier wantsMore, String sql, RowReader<T> reader, Object... values)
            throws SQLException {
        return withStatement(sql, statement -> {
            try (ResultSet rows = bind(statement, values).executeQuery()) {
                List<T> found = new ArrayList<>();
                while (wantsMore.getAsBoolean() && rows.next()) {
                    found.add(reader.read(rows));
                }
                return found;
            }
        });
    }

    /** Preparing costs more than most of these do, so each is kept. One that has failed may be unfit, and goes. */
    private <T> T withStatement(String sql, Use<T> use) throws SQLException {
        PreparedStatement statement = prepared.remove(sql);
        statement = statement != null ? statement : connection.prepareStatement(sql);
        try {
            T result = use.of(statement);
            prepared.put(sql, statement);
            return result;
        } catch (SQLException | RuntimeException e) {
            try {
                statement.close();
            } catch (SQLException again) {
                e.addSuppressed(again);
            }
            throw e;
        }
    }

    private static PreparedStatement bind(PreparedStatement statement, Object... values) throws SQLException {
        for (int i = 0; i < values.length; i++) {
            statement.setObject(i + 1, values[i]);
        }
        return statement;
    }

    @Override
    public synchronized void close() {
        try (lock) {
            connection.close();
        } catch (IOException | SQLException e) {
            LOG.warn("The spool closed uncleanly; what it committed is safe", e);
        }
    }
}
