package org.cellbench.cli.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.cellbench.postgres.Database;
import org.cellbench.postgres.EmbeddedPostgres;
import org.cellbench.protocol.Secret;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** A new embedded PostgreSQL, with the settings that `up` gives it. {@code jdbc} has one connection. */
public record Postgres(Database database, Connection connection, JdbcClient jdbc, Path home) {
    static Postgres start(Scratch scratch) throws Exception {
        Path home = scratch.folder().resolve("postgres");
        Database database = scratch.start(() -> EmbeddedPostgres.start(home, Secret.generate()))
                .database();
        Connection connection = scratch.start(database::connect);
        return new Postgres(
                database, connection, JdbcClient.create(new SingleConnectionDataSource(connection, true)), home);
    }

    public long number(String sql) {
        return jdbc.sql(sql).query(Long.class).single();
    }

    /** By table, with its indexes and partitions, after the plain vacuum that would come by itself. */
    Map<String, Long> vacuumedBytes() {
        return bytesAfter("VACUUM");
    }

    /** The same, without the room that later rows would use again. */
    Map<String, Long> compactedBytes() {
        return bytesAfter("VACUUM FULL");
    }

    private Map<String, Long> bytesAfter(String command) {
        jdbc.sql(command).update();
        Map<String, Long> bytes = new LinkedHashMap<>();
        jdbc.sql("""
                        SELECT regexp_replace(relname, '_\\d+$', ''), sum(pg_total_relation_size(oid)) FROM pg_class
                        WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace GROUP BY 1 ORDER BY 2 DESC""").query(row -> {
            bytes.put(row.getString(1), row.getLong(2));
        });
        return bytes;
    }

    ProcessHandle handle() throws IOException {
        return ProcessHandle.of(Long.parseLong(
                        Files.readAllLines(home.resolve("data/postmaster.pid")).get(0)))
                .orElseThrow(() -> new IOException("PostgreSQL has stopped"));
    }
}
