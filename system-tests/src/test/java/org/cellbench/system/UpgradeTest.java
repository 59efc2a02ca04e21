package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.cellbench.postgres.Database;
import org.cellbench.service.Schema;
import org.cellbench.service.testing.TestService;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;

class UpgradeTest {
    @Test
    void aDatabaseFromANewerReleaseIsRefusedUntouched(@TempDir Path scratch) throws Exception {
        Database database = TestService.newDatabase("newer");
        Schema.migrate(database.source(), Schema.latest(database.source()));
        JdbcClient.create(database.source())
                .sql(
                        "INSERT INTO flyway_schema_history VALUES (999, '999', 'later', 'SQL', 'V999__later.sql', 1, 'x', now(), 1, true)")
                .update();
        Map<String, String> before = DatabaseContents.of(database);

        assertThat(Program.cellbench(
                                scratch,
                                Map.of("CELLBENCH_DATABASE_PASSWORD", database.password()),
                                "serve",
                                "--http-port",
                                0,
                                "--database-url",
                                database.url(),
                                "--database-user",
                                database.user())
                        .failsWithOneLine())
                .contains("schema 999, from a newer Cellbench");
        assertThat(DatabaseContents.of(database)).isEqualTo(before);
    }
}
