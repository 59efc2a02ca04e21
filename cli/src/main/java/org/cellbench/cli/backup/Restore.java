package org.cellbench.cli.backup;

import java.io.EOFException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.cellbench.postgres.Database;
import org.cellbench.protocol.Secret;
import org.cellbench.service.Schema;
import org.flywaydb.core.api.FlywayException;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A backup that has been found whole, and the ways to bring it back. */
public final class Restore implements AutoCloseable {
    private final ZipFile zip;
    private final Manifest manifest;

    private Restore(ZipFile zip, Manifest manifest) {
        this.zip = zip;
        this.manifest = manifest;
    }

    /** Reads all of it, so that damage shows before anything is written. */
    public static Restore open(Path file) throws IOException {
        ZipFile zip = null;
        try {
            zip = new ZipFile(file.toFile());
            JsonNode json = JsonMapper.shared().readTree(content(zip, Manifest.ENTRY));
            if (json.path("format").asInt(0) > Manifest.FORMAT) {
                throw new IOException(file + " has format " + json.path("format")
                        + ", from a newer Cellbench; this one knows " + Manifest.FORMAT);
            }
            Restore backup = new Restore(zip, JsonMapper.shared().treeToValue(json, Manifest.class));
            backup.verify();
            zip = null;
            return backup;
        } catch (ZipException | EOFException | JacksonException e) {
            throw new IOException(file + " is not a backup, or is damaged or cut short", e);
        } finally {
            if (zip != null) {
                zip.close();
            }
        }
    }

    private void verify() throws IOException {
        for (Map.Entry<String, String> entry : manifest.sha256().entrySet()) {
            MessageDigest digest = Secret.newSha256();
            try (InputStream in = new DigestInputStream(content(zip, entry.getKey()), digest)) {
                in.transferTo(OutputStream.nullOutputStream());
            }
            if (!HexFormat.of().formatHex(digest.digest()).equals(entry.getValue())) {
                throw new ZipException(entry.getKey() + " has changed");
            }
        }
    }

    private static InputStream content(ZipFile zip, String name) throws IOException {
        ZipEntry entry = zip.getEntry(name);
        if (entry == null) {
            throw new ZipException(name + " is missing");
        }
        return zip.getInputStream(entry);
    }

    public Manifest manifest() {
        return manifest;
    }

    /** One of the data folder's files. */
    public <T> Optional<T> json(String name, Class<T> type) throws IOException {
        return manifest.sha256().containsKey(Manifest.FILES + name)
                ? Optional.of(JsonMapper.shared().readValue(content(zip, Manifest.FILES + name), type))
                : Optional.empty();
    }

    /** Only names that a backup takes, so none can lead out of the folder. */
    public void unpackFiles(Path folder, Predicate<String> wanted) throws IOException {
        for (String entry : manifest.sha256().keySet()) {
            String name = entry.startsWith(Manifest.FILES) ? entry.substring(Manifest.FILES.length()) : "";
            if (Backup.KEPT_FILES.matcher(name).matches() && wanted.test(name)) {
                Path target = folder.resolve(name);
                Files.createDirectories(target.getParent());
                try (InputStream in = content(zip, entry);
                        FileOutputStream out = new FileOutputStream(target.toFile())) {
                    in.transferTo(out);
                    out.getFD().sync();
                }
            }
        }
    }

    /** Builds the schema that the backup had, and loads all rows or none. The next start upgrades it. */
    public void loadInto(Database database) throws IOException {
        Schema.requireKnown("the backup", manifest.schema(), database.source());
        try (Connection connection = database.connect()) {
            JdbcClient jdbc = JdbcClient.create(new SingleConnectionDataSource(connection, true));
            if (jdbc.sql("SELECT EXISTS (SELECT FROM pg_tables WHERE schemaname = current_schema())")
                    .query(Boolean.class)
                    .single()) {
                throw new IOException(
                        "the database at " + database + " is not empty, and a restore overwrites nothing");
            }
            Schema.migrate(database.source(), manifest.schema());
            connection.setAutoCommit(false);
            CopyManager copy = connection.unwrap(PGConnection.class).getCopyAPI();
            for (Manifest.Table table : manifest.tables()) {
                load(table, jdbc, copy);
            }
            manifest.sequences()
                    .forEach((name, value) -> jdbc.sql("SELECT setval(?::regclass, ?)")
                            .params(Manifest.quoted(name), value)
                            .query()
                            .listOfRows());
            connection.commit();
        } catch (SQLException | DataAccessException | FlywayException e) {
            throw Database.failure("cannot load the backup into " + database, e);
        }
    }

    /** Triggers are off, since what they would write is in the backup already. References are still checked. */
    private void load(Manifest.Table table, JdbcClient jdbc, CopyManager copy) throws IOException, SQLException {
        String name = Manifest.quoted(table.name());
        jdbc.sql("ALTER TABLE " + name + " DISABLE TRIGGER USER").update();
        try (InputStream in = content(zip, table.entry())) {
            if (copy.copyIn("COPY " + table.sql() + " FROM STDIN", in) != table.rows()) {
                throw new IOException("the backup's table " + table.name() + " does not hold the " + table.rows()
                        + " rows that it should");
            }
        }
        jdbc.sql("ALTER TABLE " + name + " ENABLE TRIGGER USER; ANALYZE " + name)
                .update();
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
