package org.cellbench.system;

import java.util.Map;
import java.util.TreeMap;
import org.cellbench.postgres.Database;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Everything in a database, for comparing. */
final class DatabaseContents {
    private DatabaseContents() {}

    /** By table, its count of rows and their digest; by sequence, its value. */
    static Map<String, String> of(Database database) {
        JdbcClient jdbc = JdbcClient.create(database.source());
        Map<String, String> contents = new TreeMap<>();
        for (String table : jdbc.sql(
                        "SELECT relname::text FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relkind IN ('r', 'p') AND NOT relispartition")
                .query(String.class)
                .list()) {
            // When a migration ran, and how long it took, differ by nature.
            String row = table.equals("flyway_schema_history") ? "(version, checksum)" : "t";
            contents.put(
                    table,
                    jdbc.sql(
                                    "SELECT concat_ws(' ', count(*), md5(string_agg(%1$s::text, '|' ORDER BY %1$s::text))) FROM %2$s t"
                                            .formatted(row, table))
                            .query(String.class)
                            .single());
        }
        jdbc.sql(
                        "SELECT sequencename, concat('at ', last_value) FROM pg_sequences UNION SELECT tgname || tgrelid::regclass, tgenabled::text FROM pg_trigger WHERE NOT tgisinternal")
                .query(row -> {
                    contents.put(row.getString(1), row.getString(2));
                });
        return contents;
    }
}
