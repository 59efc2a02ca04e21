package org.cellbench.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.cellbench.system.TestService.API;

import org.cellbench.cli.postgres.Database;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import tools.jackson.databind.JsonNode;

class UpgradeTest {
    @Test
    void theThirdSchemaKeepsEveryRunAndAsksForTheLongOnesToBeAnalysed() {
        JdbcClient jdbc = migrated("upgraded", "2");
        jdbc.sql("""
                INSERT INTO site VALUES (1, 's', 'S', 'UTC', false);
                INSERT INTO tester (id, site_id, name, password_hash, simulated) VALUES ('t', 1, 'T', '', false);
                INSERT INTO run (tester_id, boot, run_key, site_id, state, simulated, started_at, time_source, heard_at,
                                 procedure, params, missing_messages, sample_count)
                SELECT 't', 'b', p, 1, 'COMPLETE', false, now(), 'RECEIPT', now(), p, '{}', 0, 0
                FROM unnest(ARRAY['CAPACITY_TEST', 'LOAD_TEST']) p""").update();

        migrated("upgraded", "latest");

        assertThat(jdbc.sql("SELECT analysis_due FROM run ORDER BY procedure")
                        .query(Boolean.class)
                        .list())
                .containsExactly(true, false);
    }

    @Test
    void theFourthSchemaKeepsResultsTheirThresholdsAndTheirAuthorsAndAsksForStandings() {
        JdbcClient jdbc = migrated("fourth", "3");
        jdbc.sql("""
            INSERT INTO site VALUES (1, 's', 'S', 'UTC', false);
            INSERT INTO edge VALUES (1, 1, 'E', NULL, 0, 0);
            INSERT INTO tester (id, site_id, name, password_hash, simulated) VALUES ('t', 1, 'T', '', false);
            INSERT INTO command (id, tester_id, edge_id, payload, issued_by, issued_at, expires_at) VALUES ('c', 't', 1, '{}', 'ana', now(), now());
            INSERT INTO battery VALUES (7, 'B', 'b', 1, 'AGM', 6, 60, NULL, NULL, NULL, false, now());
            INSERT INTO run (id, tester_id, boot, run_key, site_id, state, simulated, started_at, time_source, heard_at,
                             params, missing_messages, sample_count, command_id, battery_id)
            VALUES (1, 't', 'b', '1', 1, 'COMPLETE', false, now(), 'RECEIPT', now(), '{}', 0, 0, 'c', 7);
            INSERT INTO result VALUES (1, now(), 'm', 'GOOD', '[]', '{}', 'AGM', 6, 60)""").update();

        migrated("fourth", "latest");

        assertThat(jdbc.sql(
                                "SELECT concat_ws(' ', started_by, thresholds_version, voided, verdict) FROM run JOIN result ON run_id = id")
                        .query(String.class)
                        .single())
                .isEqualTo("ana 1 f GOOD");
        assertThat(jdbc.sql("SELECT battery_id FROM standing_due")
                        .query(Long.class)
                        .list())
                .containsExactly(7L);
    }

    private static JdbcClient migrated(String schema, String version) {
        Database database = TestService.DATABASE;
        var source = new DriverManagerDataSource(database.url(), database.user(), database.password());
        source.setSchema(schema);
        Flyway.configure()
                .dataSource(source)
                .schemas(schema)
                .target(version)
                .load()
                .migrate();
        return JdbcClient.create(source);
    }

    @Test
    void aRunThatIsDueGetsItsCapacityVerdict() {
        Workshop shop = new Workshop();
        API.register(shop.tag, shop.site);
        JsonNode run = API.upload(
                        "/imports/logs?battery=" + shop.tag,
                        Logs.discharge("2024-03-01T08:00", 3, 60).getBytes(UTF_8))
                .json();
        long id = run.path("id").asLong();

        TestService.sql("""
                WITH a AS (DELETE FROM analysis WHERE run_id = ?), c AS (DELETE FROM capacity_result WHERE run_id = ?)
                UPDATE run SET analysis_due = true, rest_volts = NULL WHERE id = ?""", id, id, id);

        await().atMost(Api.PATIENCE)
                .untilAsserted(() -> assertThat(API.onlyRun(shop.tag)).isEqualTo(run));
        assertThat(run.at("/capacity/verdict").asString()).isEqualTo("GOOD");
    }
}
