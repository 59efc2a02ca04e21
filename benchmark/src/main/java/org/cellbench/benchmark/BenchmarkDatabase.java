package org.cellbench.benchmark;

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
public record BenchmarkDatabase(Database database, Connection connection, JdbcClient jdbc, Path home) {
    static BenchmarkDatabase start(Workspace workspace) throws Exception {
        Path home = workspace.folder().resolve("postgres");
        Database database = workspace
                .start(() -> EmbeddedPostgres.start(home, Secret.generate()))
                .database();
        Connection connection = workspace.start(database::connect);
        return new BenchmarkDatabase(
                database, connection, JdbcClient.create(new SingleConnectionDataSource(connection, true)), home);
    }

    public long number(String sql) {
        return jdbc.sql(sql).query(Long.class).single();
    }

    /** Returns the size of each table, with its indexes and partitions, after a plain vacuum such as autovacuum would do. */
    Map<String, Long> vacuumedBytes() {
        return bytesAfter("VACUUM");
    }

    /** Returns the same sizes without the free space that later rows would reuse. */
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
