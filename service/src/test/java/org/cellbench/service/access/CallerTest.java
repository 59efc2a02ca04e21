package org.cellbench.service.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.cellbench.service.testing.TestService.API;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.TestUser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** What a request makes of its caller while someone else is at work on the users. */
class CallerTest {
    private static JdbcClient inTransaction(Connection connection) throws SQLException {
        connection.setAutoCommit(false);
        return JdbcClient.create(new SingleConnectionDataSource(connection, true));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "role = 'VIEWER' | 403 | the role Administrator",
                "site_ids = ARRAY(SELECT min(id) FROM site) | 409 | try again"
            })
    void anAdministratorWhoLosesRightsInMidRequestChangesNobodyAndIsToldSo(String change, int status, String why)
            throws SQLException {
        TestUser ana = TestUser.of(API, "administrator");
        String bo = "/users/" + TestUser.of(API, "viewer", "main").name();
        try (Connection other = TestService.DATABASE.connect()) {
            JdbcClient jdbc = inTransaction(other);
            jdbc.sql("UPDATE app_user SET " + change + " WHERE name = ?")
                    .param(ana.name())
                    .update();
            var removal = CompletableFuture.supplyAsync(() -> ana.api().send("DELETE", bo, ""));
            await().atMost(Api.TIMEOUT)
                    .until(() -> jdbc.sql(
                                    "SELECT EXISTS (SELECT FROM pg_locks WHERE NOT granted AND relation = 'app_user'::regclass)")
                            .query(Boolean.class)
                            .single());
            other.commit();

            assertThat(removal.join().problem(status)).contains(why);
        }
        assertThat(API.send("DELETE", bo, "").status()).isEqualTo(204);
    }

    @Test
    void anAssetDoesNotWaitForItsCallersRecord() throws SQLException {
        Session session = TestUser.of(API, "viewer").session();
        try (Connection other = TestService.DATABASE.connect()) {
            inTransaction(other).sql("LOCK TABLE app_user").update();

            assertThat(session.send(session.request("/assets/base.css").timeout(Duration.ofSeconds(20)))
                            .statusCode())
                    .isEqualTo(200);
        }
        assertThat(session.get("/assets/none.css").statusCode()).isEqualTo(404);
        assertThat(session.get("/account").statusCode()).isEqualTo(200);
    }

    @Test
    void twoTabsThatBothGiveTheSessionItsFormTokenBothOpen() throws SQLException {
        TestUser ana = TestUser.of(API, "viewer");
        TestService.sql("""
                DELETE FROM spring_session_attributes USING spring_session
                WHERE session_primary_id = primary_id AND principal_name = ? AND attribute_name LIKE '%CSRF%'""", ana.name());
        try (Connection other = TestService.DATABASE.connect()) {
            JdbcClient jdbc = inTransaction(other);
            jdbc.sql("LOCK TABLE spring_session_attributes IN EXCLUSIVE MODE").update();
            var tabs = Stream.generate(() -> CompletableFuture.supplyAsync(
                            () -> ana.session().get("/account").statusCode(), work -> new Thread(work).start()))
                    .limit(2)
                    .toList();
            await().atMost(Api.TIMEOUT)
                    .until(() -> jdbc.sql("SELECT count(*) >= 2 FROM pg_locks WHERE NOT granted")
                            .query(Boolean.class)
                            .single());
            other.commit();

            assertThat(tabs).extracting(CompletableFuture::join).containsExactly(200, 200);
        }
    }
}
