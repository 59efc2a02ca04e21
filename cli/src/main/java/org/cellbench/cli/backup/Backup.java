package org.cellbench.cli.backup;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.cellbench.edge.SpoolCopy;
import org.cellbench.postgres.Database;
import org.cellbench.protocol.Secret;
import org.cellbench.service.Schema;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import tools.jackson.databind.json.JsonMapper;

/** Writes a backup. The database is read from one snapshot, and no writer waits for it. */
public final class Backup {
    /** Those of a data folder that a backup takes: the secrets, the demo's marker, and each spool. */
    static final Pattern KEPT_FILES =
            Pattern.compile("secrets\\.json|history-sent|edge(-[\\w-]+)?/" + Pattern.quote(SpoolCopy.FILE_NAME));

    /** A table's depth is the longest chain of references from it, so loading by depth breaks none. */
    private static final String TABLES = """
            WITH RECURSIVE own AS (
                SELECT oid, relname FROM pg_class
                WHERE relnamespace = current_schema()::regnamespace AND relkind IN ('r', 'p') AND NOT relispartition
                  AND relname <> 'flyway_schema_history'),
            chain (oid, depth) AS (
                SELECT oid, 0 FROM own
                UNION SELECT conrelid, depth + 1 FROM pg_constraint JOIN chain ON confrelid = chain.oid
                      WHERE contype = 'f' AND conrelid <> confrelid AND depth < 100)
            SELECT relname, ARRAY(SELECT attname::text FROM pg_attribute
                                  WHERE attrelid = own.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum)
            FROM own JOIN chain USING (oid) GROUP BY own.oid, relname ORDER BY max(depth), relname""";

    private interface Content {
        long writeTo(OutputStream out) throws IOException, SQLException;
    }

    private final ZipOutputStream zip;
    private final Map<String, String> digests = new TreeMap<>();

    private Backup(ZipOutputStream zip) {
        this.zip = zip;
    }

    /** The file has mode 600, and appears under its name only once it is whole and on disk. */
    public static Manifest write(Path folder, Database database, Path target) throws IOException {
        int schema = Schema.versionOf(database.source());
        if (schema == 0) {
            throw new IOException("Cellbench has never run on the database at " + database);
        }
        Path beside = requireNonNull(target.getParent());
        Path draft = Files.createTempFile(beside, ".cellbench-backup", ".tmp");
        draft.toFile().deleteOnExit();
        Manifest manifest;
        try (FileOutputStream file = new FileOutputStream(draft.toFile());
                ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(file))) {
            zip.setLevel(Deflater.BEST_SPEED);
            Backup backup = new Backup(zip);
            // Spools first: a message leaves one only once it is in the database, so it cannot slip between the two.
            backup.addFiles(folder, beside);
            manifest = backup.addDatabase(database, schema);
            zip.putNextEntry(new ZipEntry(Manifest.ENTRY));
            zip.write(JsonMapper.shared().writerWithDefaultPrettyPrinter().writeValueAsBytes(manifest));
            zip.finish();
            zip.flush();
            file.getFD().sync();
        } catch (SQLException | DataAccessException e) {
            throw Database.failure("cannot read the database", e);
        }
        Files.move(draft, target);
        return manifest;
    }

    private void addFiles(Path folder, Path scratch) throws IOException, SQLException {
        if (!Files.isDirectory(folder)) {
            return;
        }
        List<Path> kept;
        try (Stream<Path> all = Files.list(folder)) {
            kept = all.map(path -> Files.isDirectory(path) ? path.resolve(SpoolCopy.FILE_NAME) : path)
                    .filter(path -> KEPT_FILES.matcher(nameIn(folder, path)).matches() && Files.exists(path))
                    .sorted()
                    .toList();
        }
        for (Path file : kept) {
            add(
                    Manifest.FILES + nameIn(folder, file),
                    out -> file.endsWith(SpoolCopy.FILE_NAME) ? copySpool(file, scratch, out) : Files.copy(file, out));
        }
    }

    /** With slashes, on Windows too. */
    private static String nameIn(Path folder, Path file) {
        return folder.relativize(file).toString().replace(File.separatorChar, '/');
    }

    private static long copySpool(Path spool, Path scratch, OutputStream out) throws IOException {
        Path copy = Files.createTempFile(scratch, ".cellbench-spool", ".tmp");
        try {
            SpoolCopy.take(requireNonNull(spool.getParent()), copy);
            return Files.copy(copy, out);
        } finally {
            Files.delete(copy);
        }
    }

    private Manifest addDatabase(Database database, int schema) throws IOException, SQLException {
        try (Connection connection = database.connect()) {
            connection.setAutoCommit(false);
            JdbcClient jdbc = JdbcClient.create(new SingleConnectionDataSource(connection, true));
            jdbc.sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL statement_timeout = 0")
                    .update();
            Instant takenAt = jdbc.sql("SELECT now()").query(Instant.class).single();
            if (jdbc.sql("SELECT max(version::integer) FROM flyway_schema_history")
                            .query(Integer.class)
                            .single()
                    != schema) {
                throw new IOException("the database is being upgraded; try again when Cellbench has started");
            }
            CopyManager copy = connection.unwrap(PGConnection.class).getCopyAPI();
            List<Manifest.Table> tables = new ArrayList<>();
            for (Manifest.Table table : jdbc.sql(TABLES)
                    .query((row, number) -> new Manifest.Table(
                            row.getString(1), List.of((String[]) row.getArray(2).getArray()), 0))
                    .list()) {
                long rows = add(table.entry(), out -> copy.copyOut("COPY (" + table.select() + ") TO STDOUT", out));
                tables.add(new Manifest.Table(table.name(), table.columns(), rows));
            }
            Map<String, Long> sequences = new TreeMap<>();
            jdbc.sql(
                            "SELECT sequencename, last_value FROM pg_sequences WHERE schemaname = current_schema() AND last_value IS NOT NULL")
                    .query(row -> {
                        sequences.put(row.getString(1), row.getLong(2));
                    });
            return new Manifest(Manifest.FORMAT, schema, takenAt, tables, sequences, digests);
        }
    }

    private long add(String name, Content content) throws IOException, SQLException {
        MessageDigest digest = Secret.newSha256();
        zip.putNextEntry(new ZipEntry(name));
        OutputStream out = new BufferedOutputStream(new DigestOutputStream(zip, digest));
        long count = content.writeTo(out);
        out.flush();
        digests.put(name, HexFormat.of().formatHex(digest.digest()));
        return count;
    }
}
