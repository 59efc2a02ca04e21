package org.cellbench.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedPostgresTest {
    @TempDir
    Path folder;

    private static String ask(Database database, String query) throws SQLException {
        try (Connection connection = database.connect();
                Statement sql = connection.createStatement();
                ResultSet rows = sql.executeQuery(query)) {
            rows.next();
            return rows.getString(1);
        }
    }

    private static void remember(Database database, String text) throws SQLException {
        try (Connection connection = database.connect();
                Statement sql = connection.createStatement()) {
            sql.execute("CREATE TABLE kept AS SELECT '" + text + "' AS text");
        }
    }

    private static ProcessHandle server(Path home) throws IOException {
        return ProcessHandle.of(Long.parseLong(
                        Files.readAllLines(home.resolve("data/postmaster.pid")).get(0)))
                .orElseThrow();
    }

    @Test
    void itIsDurableGuardedAndComesBackAfterAKill() throws Exception {
        Path home = folder.resolve("a workshop's data");
        Database database;
        try (EmbeddedPostgres postgres = EmbeddedPostgres.start(home, "right")) {
            database = postgres.database();
            assertThat(
                            ask(
                                    database,
                                    "SELECT concat_ws(' ', current_setting('fsync'), current_setting('synchronous_commit'), current_setting('listen_addresses'))"))
                    .isEqualTo("on on 127.0.0.1");
            assertThatThrownBy(new Database(database.url(), database.user(), "wrong")::requireReachable)
                    .hasMessageContaining("password authentication failed");

            remember(database, "committed");
            ProcessHandle killed = server(home);
            killed.destroyForcibly();

            await().atMost(Duration.ofSeconds(60))
                    .ignoreExceptions()
                    .until(() -> server(home).pid() != killed.pid()
                            && ask(database, "SELECT text FROM kept").equals("committed"));
        }
        assertThatThrownBy(database::connect).isInstanceOf(SQLException.class);
    }

    @Test
    void aCopyOfARunningFolderGetsItsOwnServer() throws Exception {
        Path original = folder.resolve("original");
        Path copy = folder.resolve("copy");
        EmbeddedPostgres.start(original, "secret").close();
        assertThat(new ProcessBuilder("cp", "-a", original.toString(), copy.toString())
                        .start()
                        .waitFor())
                .isZero();

        try (EmbeddedPostgres first = EmbeddedPostgres.start(original, "secret")) {
            long firstPid = server(original).pid();
            Files.copy(original.resolve("data/postmaster.pid"), copy.resolve("data/postmaster.pid"));

            try (EmbeddedPostgres second = EmbeddedPostgres.start(copy, "secret")) {
                assertThat(Path.of(ask(second.database(), "SHOW data_directory")))
                        .startsWith(copy);
            }
            assertThat(Path.of(ask(first.database(), "SHOW data_directory"))).startsWith(original);
            assertThat(server(original).pid()).isEqualTo(firstPid);
        }
    }
}
