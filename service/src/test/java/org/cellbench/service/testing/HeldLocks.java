package org.cellbench.service.testing;

import static org.awaitility.Awaitility.await;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.springframework.jdbc.core.ArgumentPreparedStatementSetter;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** A transaction beside the shared service, whose locks last until it is closed. */
public final class HeldLocks implements AutoCloseable {
    private final Connection connection;
    private final JdbcClient jdbc;

    public HeldLocks(String sql, Object... values) throws SQLException {
        connection = TestService.DATABASE.connect();
        connection.setAutoCommit(false);
        DataSource source = new SingleConnectionDataSource(connection, true);
        jdbc = JdbcClient.create(source);
        new JdbcTemplate(source).execute(sql, (PreparedStatement statement) -> {
            new ArgumentPreparedStatementSetter(values).setValues(statement);
            return statement.execute();
        });
    }

    public static <T> CompletableFuture<T> meanwhile(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, task -> new Thread(task).start());
    }

    /** Until someone waits for one of its locks. */
    public void awaitWaiter() {
        await().atMost(Api.TIMEOUT)
                .pollInterval(Duration.ofMillis(20))
                .until(() -> jdbc.sql(
                                "SELECT EXISTS (SELECT FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY (pg_blocking_pids(pid)))")
                        .query(Boolean.class)
                        .single());
    }

    public void commit() throws SQLException {
        connection.commit();
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
