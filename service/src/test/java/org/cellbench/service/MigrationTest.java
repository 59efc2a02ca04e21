package org.cellbench.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.cellbench.service.testing.TestService.API;

import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellbench.diagnostics.phrases.Phrase;
import org.cellbench.diagnostics.phrases.PhraseCode;
import org.cellbench.postgres.Database;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.Uplink;
import org.cellbench.service.batteries.BatteriesImported;
import org.cellbench.service.results.RunChanged;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.RecordedAnswers;
import org.cellbench.service.testing.TestLogs;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.Workshop;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.util.ClassUtils;
import tools.jackson.databind.JsonNode;

class MigrationTest {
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

        assertThat(jdbc.sql("SELECT pending_state IS NOT DISTINCT FROM state FROM run ORDER BY procedure")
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

    @Test
    void theEventLogStartsEmptyAndKnowsEachBatterysPresentTask() {
        JdbcClient jdbc = migrated("told", "21");
        jdbc.sql("""
                INSERT INTO site VALUES (1, 's', 'S', 'UTC', false);
                INSERT INTO battery (id, tag, tag_key, site_id, chemistry, cells, rated_ah, simulated, created_at)
                SELECT id, id, id, 1, 'AGM', 6, 60, false, now() FROM unnest(ARRAY[-1, 6, 8]) id;
                INSERT INTO standing (battery_id, task, cause, health, simulated, has_forecast, tag_key, site_id, retired, starter, due_at)
                SELECT id, 'NONE', 'SOUND', 'GOOD', false, false, tag_key, 1, false, true, now() + id * interval '1 day' FROM battery""").update();

        migrated("told", "latest");

        assertThat(jdbc.sql("SELECT task FROM told_task ORDER BY battery_id")
                        .query(String.class)
                        .list())
                .containsExactly("OVERDUE", "RETEST", "NONE");
        assertThat(jdbc.sql("SELECT type FROM event_waiting")
                        .query(String.class)
                        .list())
                .isEmpty();
    }

    @Test
    void readingsFindTheirRoundsAndBanksTheirFormerCells() {
        JdbcClient jdbc = migrated("rounds", "8");
        jdbc.sql("""
                INSERT INTO site VALUES (1, 's', 'S', 'UTC', false);
                INSERT INTO battery (id, tag, tag_key, site_id, chemistry, cells, rated_ah, simulated, created_at, retired_on, retired_because)
                SELECT id, tag, tag, 1, 'AGM', 1, 250, false, now(), day::date, because FROM (VALUES
                    (1, 'a', '2024-01-01', 'Replaced by b'), (2, 'b', '2025-01-01', 'Substituída por c'),
                    (3, 'c', NULL, NULL), (4, 'd', NULL, NULL)) AS cell (id, tag, day, because);
                INSERT INTO bank VALUES (1, 'k', 'k');
                INSERT INTO bank_cell VALUES (1, 1, 3), (1, 2, 4);
                INSERT INTO cell_reading SELECT id, day::date, measure, 1, now() FROM (VALUES
                    (3, '2025-02-01', 'REST_VOLTS'), (4, '2025-02-01', 'METER_OHMS'), (3, '2025-03-01', 'METER_OHMS'),
                    (3, '2025-04-01', 'FLOAT_VOLTS'), (3, '2025-04-01', 'METER_OHMS'), (3, '2025-04-01', 'REST_VOLTS')
                ) AS reading (id, day, measure)""").update();

        migrated("rounds", "latest");

        assertThat(jdbc.sql("SELECT state FROM cell_reading ORDER BY day, battery_id, measure")
                        .query(String.class)
                        .list())
                .containsExactly("REST", "REST", "FLOAT", "FLOAT", "FLOAT", "REST");
        assertThat(jdbc.sql("SELECT concat_ws(' ', position, battery_id, replaced_on) FROM former_cell ORDER BY id")
                        .query(String.class)
                        .list())
                .containsExactly("1 1 2024-01-01", "1 2 2025-01-01");
    }

    @Test
    void aRoundsSharedTemperatureBecomesTheRoomsAndTheOthersTheCells() {
        JdbcClient jdbc = migrated("inspections", "20");
        jdbc.sql("""
                INSERT INTO site VALUES (1, 's', 'S', 'UTC', false);
                INSERT INTO battery (id, tag, tag_key, site_id, chemistry, cells, rated_ah, simulated, created_at)
                SELECT id, id, id, 1, 'AGM', 1, 250, false, now() FROM generate_series(1, 3) id;
                INSERT INTO bank VALUES (1, 'k', 'k');
                INSERT INTO bank_cell VALUES (1, 1, 3), (1, 2, 2);
                INSERT INTO former_cell VALUES (1, 1, 1, 1, '2025-02-15');
                INSERT INTO cell_reading SELECT id, day::date, 'FLOAT_VOLTS', volts, now(), 'FLOAT', temp FROM (VALUES
                    (1, '2025-02-01', 2.0, 18), (2, '2025-02-01', 2.25, 18), (3, '2025-03-01', 2.25, 21), (2, '2025-03-01', 2.25, 26)
                ) AS reading (id, day, volts, temp)""").update();

        migrated("inspections", "latest");

        assertThat(jdbc.sql("SELECT concat_ws(' ', day, room_c) FROM bank_visit")
                        .query(String.class)
                        .list())
                .containsExactly("2025-02-01 18");
        assertThat(jdbc.sql(
                                "SELECT concat_ws(' ', day, measure, cells, mean, least, most) FROM round_spread ORDER BY 1")
                        .query(String.class)
                        .list())
                .containsExactly(
                        "2025-02-01 FLOAT_VOLTS 2 2.125 2 2.25",
                        "2025-03-01 FLOAT_VOLTS 2 2.25 2.25 2.25",
                        "2025-03-01 TEMP_C 2 23.5 21 26");
    }

    @Test
    void aUserWhoseEmptyListOfSitesMeantAllOfThemKeepsThem() {
        JdbcClient jdbc = migrated("listed_sites", "8");
        jdbc.sql("INSERT INTO app_user (name, role, site_ids) VALUES ('all', 'VIEWER', '{}'), ('one', 'VIEWER', '{4}')")
                .update();

        migrated("listed_sites", "latest");

        assertThat(jdbc.sql("SELECT concat_ws(' ', name, all_sites, site_ids) FROM app_user")
                        .query(String.class)
                        .list())
                .containsExactlyInAnyOrder("all t {}", "one f {4}");
    }

    @Test
    void anUpgradeGradesNothingAgainButDropsSimulatedStandingsAndResumesReplays() {
        JdbcClient jdbc = migrated("eighth", "8");
        jdbc.sql("""
            INSERT INTO site VALUES (1, 's', 'S', 'UTC', false);
            INSERT INTO battery (id, tag, tag_key, site_id, chemistry, cells, rated_ah, simulated, created_at)
            SELECT n, n, n, 1, 'AGM', 6, 60, n = 2, now() FROM generate_series(1, 3) n;
            INSERT INTO standing (battery_id, task, cause, health, simulated, has_forecast, tag_key, site_id, retired, starter)
            SELECT id, 'REPLACE', 'BAD_CELL', 'REPLACE', id < 3, false, tag_key, 1, false, true FROM battery;
            INSERT INTO run (id, run_key, site_id, state, simulated, started_at, time_source, heard_at, procedure,
                             params, missing_messages, sample_count, battery_id)
            VALUES (1, '1', 1, 'COMPLETE', true, now(), 'LOG', now(), 'LOAD_TEST', '{}', 0, 0, 1);
            INSERT INTO set_aside (site_id, tester_id, payload, digest, reason, received_at)
            VALUES (1, 'early', '', 'a', 'site s has no tester early; add it, and its messages are taken in', now()),
                   (1, 'broken', '', 'b', 'not valid JSON', now());
            DELETE FROM standing_due""").update();

        migrated("eighth", "latest");

        assertThat(jdbc.sql("""
                        SELECT (SELECT count(*) FROM event_publication) + (SELECT count(*) FROM run WHERE pending_state IS NOT NULL)""").query(Long.class).single()).isZero();
        assertThat(jdbc.sql("SELECT battery_id FROM standing_due")
                        .query(Long.class)
                        .list())
                .contains(1L);
        assertThat(jdbc.sql("SELECT tester_id FROM set_aside WHERE awaits_tester")
                        .query(String.class)
                        .list())
                .containsExactly("early");
    }

    @Test
    void theSixteenthSchemaKeepsEveryAssetResultAndWaitingTask() throws Exception {
        JdbcClient jdbc = migrated("fifteenth", "15");
        jdbc.sql("""
            INSERT INTO site VALUES (1, 's', 'S', 'UTC', false);
            INSERT INTO battery (id, tag, tag_key, site_id, chemistry, cells, simulated, created_at, asset)
            VALUES (1, 'a', 'a', 1, 'AGM', 6, false, now(), 'Ônibus 1'), (2, 'b', 'b', 1, 'AGM', 6, false, now(), 'ônibus 1');
            INSERT INTO fitting (battery_id, asset, fitted_at) VALUES (1, 'Van', now());
            INSERT INTO run (id, run_key, site_id, state, simulated, started_at, time_source, heard_at, procedure, params,
                             missing_messages, sample_count, battery_id, asset)
            VALUES (7, 'k', 1, 'COMPLETE', false, now(), 'LOG', now(), 'CAPACITY_TEST', '{}', 0, 0, 1, 'Van');
            INSERT INTO capacity_result (run_id, method, verdict, share, content, chemistry, cells, earlier_ah)
            VALUES (7, 'm', 'WATCH', 0.85, '{"measuredAh": 51}', 'AGM', 6, 58);
            INSERT INTO imported_rating (battery_id) VALUES (2);
            INSERT INTO regrading_due (run_id, procedure, simulated, battery_id, started_at, ended_at)
            VALUES (7, 'CAPACITY_TEST', false, 1, '2026-03-01T08:00Z', '2026-03-01T09:00Z');
            DELETE FROM standing_due""").update();

        migrated("fifteenth", "latest");

        Function<String, List<String>> texts =
                sql -> jdbc.sql(sql).query(String.class).list();
        assertThat(texts.apply(
                        "SELECT name || '/' || searched FROM battery b JOIN asset a ON a.id = asset_id ORDER BY b.id"))
                .containsExactly("Ônibus 1/a onibus 1", "ônibus 1/b onibus 1");
        assertThat(texts.apply("SELECT name FROM fitting JOIN run USING (asset_id) JOIN asset a ON a.id = asset_id"))
                .containsExactly("Van");
        assertThat(
                        texts.apply(
                                "SELECT concat_ws(' ', kind, aspect, method, verdict, capacity_share, earlier_ah, content) FROM result"))
                .containsExactly("CAPACITY_TEST CAPACITY m WATCH 0.85 58 {\"measuredAh\": 51}");
        assertThat(texts.apply("SELECT battery_id FROM standing_due"))
                .as("due, so that their vehicles are made")
                .containsExactlyInAnyOrder("1", "2");
        assertThat(jdbc.sql("SELECT event_type, serialized_event FROM event_publication")
                        .query()
                        .listOfRows())
                .<Object>map(row -> Api.JSON.readValue(
                        (String) row.get("serialized_event"),
                        ClassUtils.resolveClassName((String) row.get("event_type"), null)))
                .containsExactlyInAnyOrder(
                        new BatteriesImported(List.of(2L)),
                        new RunChanged(
                                7,
                                Procedure.CAPACITY_TEST,
                                true,
                                false,
                                1L,
                                null,
                                null,
                                Instant.parse("2026-03-01T08:00:00Z"),
                                Instant.parse("2026-03-01T09:00:00Z")));
    }

    /** The rows and the answers are those of the last build that had only that schema. Its batteries were simulated. */
    @Test
    void aPopulatedDatabaseOfTheFirstSchemaAnswersAsItDidAndGoesOn() throws IOException {
        JsonNode then;
        try (InputStream in = MigrationTest.class.getResourceAsStream("/first-schema.json")) {
            then = Api.JSON.readTree(in);
        }
        Database database = TestService.newDatabase("first_schema");
        Schema.migrate(database.source(), 1);
        then.path("rows").forEachEntry((table, rows) -> load(JdbcClient.create(database.source()), table, rows));
        Map<String, String> settings = new HashMap<>(database.springSettings());
        settings.putAll(Map.of(
                "server.port", "0", "cellbench.runs.sweep-period", "200ms", "cellbench.runs.other-silence", "36500d"));

        try (var service = CellbenchService.start(settings)) {
            Api api = new Api(
                    "http://127.0.0.1:" + service.getEnvironment().getProperty("local.server.port"), "token of admin");
            await().atMost(Api.TIMEOUT)
                    .untilAsserted(() -> assertThat(api.get("/runs/3")
                                    .json()
                                    .at("/capacity/verdict")
                                    .asString())
                            .isEqualTo("GOOD"));
            RecordedAnswers.assertStillGiven(api, then);
            assertThat(api.items("/users").get(0).path("role").asString()).isEqualTo("administrator");
            assertThat(api.items("/set-aside")).hasSize(1);
            // The runs were simulated, and the records are those of real batteries.
            assertThat(api.items("/work?task=never_tested"))
                    .map(row -> row.path("tag").asString())
                    .contains("Ônibus/2");

            // A repeat is still known for one, and the open run still knows what was dropped from it.
            api.as("token of edge")
                    .post(
                            "/edge/batches",
                            new Uplink.Batch(Stream.of(2, 6)
                                    .map(seq ->
                                            "{'boot':'h','seq':%d,'run':'1','type':'samples','t_ms':[0,1000],'mv':[12700,12700],'ma':[0,0]}"
                                                    .formatted(seq))
                                    .map(text -> Uplink.Spooled.of(
                                            "tester-1",
                                            0,
                                            text.replace('\'', '"').getBytes(UTF_8)))
                                    .toList()))
                    .json();
            await().atMost(Api.TIMEOUT)
                    .untilAsserted(() -> assertThat(RecordedAnswers.differences(
                                    Api.JSON.valueToTree(
                                            Map.of("state", "complete", "sampleCount", 4, "missingMessages", 3)),
                                    api.get("/runs/4").json(),
                                    "run 4"))
                            .isEmpty());
            assertThat(api.items("/set-aside")).hasSize(1);
        }
    }

    @Test
    void warningsThatWereStoredInEnglishBecomeCodesAndAnUnknownOneIsKept() {
        JdbcClient jdbc = migrated("phrases", "15");
        jdbc.sql("""
                INSERT INTO site VALUES (1, 's', 'S', 'UTC', false);
                INSERT INTO run (id, run_key, site_id, state, simulated, started_at, time_source, heard_at, params,
                                 missing_messages, sample_count, read_warnings)
                SELECT id, id, 1, 'COMPLETE', false, now(), 'LOG', now(), '{}', 0, 0, warnings::jsonb FROM (VALUES
                    (1, '["line 4: skipped, no readable time", "not ours"]'), (2, '[]'), (3, NULL)) AS r (id, warnings);
                INSERT INTO analysis VALUES (1, '{"cycles": [], "warnings": ["and 2 smaller gaps"]}')""").update();

        migrated("phrases", "latest");

        assertThat(jdbc.sql("""
                SELECT read_warnings FROM run WHERE read_warnings IS NOT NULL
                UNION ALL SELECT content -> 'warnings' FROM analysis WHERE content -> 'cycles' = '[]'""")
                        .query((row, number) -> List.of(Api.JSON.readValue(row.getString(1), Phrase[].class)))
                        .list())
                .containsExactlyInAnyOrder(
                        List.of(
                                Phrase.of(
                                        PhraseCode.AT_LINE,
                                        4,
                                        Phrase.of(PhraseCode.ROW_SKIPPED, PhraseCode.NO_READABLE_TIME)),
                                Phrase.verbatim("not ours")),
                        List.of(),
                        List.of(Phrase.of(PhraseCode.SMALLER_GAPS, 2)));
    }

    private static void load(JdbcClient jdbc, String table, JsonNode rows) {
        jdbc.sql("INSERT INTO %1$s SELECT * FROM json_populate_recordset(NULL::%1$s, ?::json)".formatted(table))
                .param(rows.toString())
                .update();
        if (rows.get(0).has("id") && rows.get(0).path("id").isNumber()) {
            jdbc.sql("SELECT setval(pg_get_serial_sequence('%1$s', 'id'), max(id)) FROM %1$s".formatted(table))
                    .query()
                    .listOfRows();
        }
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
                        TestLogs.discharge("2024-03-01T08:00", 3, 60).getBytes(UTF_8))
                .json();
        long id = run.path("id").asLong();

        TestService.sql("""
                WITH a AS (DELETE FROM analysis WHERE run_id = ?), c AS (DELETE FROM result WHERE run_id = ?)
                UPDATE run SET pending_state = state, rest_volts = NULL WHERE id = ?""", id, id, id);

        await().atMost(Api.TIMEOUT)
                .untilAsserted(() -> assertThat(API.onlyRun(shop.tag)).isEqualTo(run));
        assertThat(run.at("/capacity/verdict").asString()).isEqualTo("GOOD");
    }
}
