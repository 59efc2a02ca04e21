package org.cellbench.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbench.postgres.Database;
import org.cellbench.postgres.EmbeddedPostgres;
import org.cellbench.service.alerts.AlertKind;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.PopulatedSite;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.Board;
import org.cellbench.simulator.MqttLogin;
import org.cellbench.simulator.SimulatedImage;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import tools.jackson.databind.JsonNode;

/** What an administrator does to a running installation. The last of these stops it. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
abstract class MaintenanceChecks {
    private final RunningInstallation here;

    MaintenanceChecks(RunningInstallation here) {
        this.here = here;
    }

    private Program cellbench(Object... arguments) throws IOException {
        return Program.cellbench(here.scratch(), arguments);
    }

    @Test
    @Order(1)
    void aRevokedTesterIsDisconnectedAndARevokedEdgeAgentIsRefused() throws Exception {
        MqttLogin login = here.addTester("stolen");
        try (Publisher idle = new Publisher(login)) {
            here.api().send("DELETE", "/testers/stolen/password", "").ok();

            await().atMost(Api.TIMEOUT).until(() -> !idle.client.isConnected());
        }
        assertThatThrownBy(() -> new Publisher(login)).hasMessageContaining("Bad user name or password");
        assertThatThrownBy(() -> new Publisher(new MqttLogin(
                        login.host(), login.port(), /* tester= */ login.password(), /* password= */ login.tester())))
                .hasMessageContaining("Bad user name");
        String password = here.api()
                .post("/testers/stolen/password", "")
                .json()
                .path("password")
                .asString();
        new Publisher(new MqttLogin(login.host(), login.port(), "stolen", password)).close();

        Workshop shop = new Workshop(here.api(), "closed");
        here.api().send("DELETE", "/edges/" + shop.edgeId + "/token", "").ok();
        assertThat(shop.edge.get("/edge/credentials").status()).isEqualTo(401);
        here.secrets().addAll(List.of(password, shop.edge.token()));
    }

    @Test
    @Order(2)
    void aLostPasswordIsResetFromTheCommandLine() throws Exception {
        Session old = new Session(here.api().url());
        assertThat(old.signIn("admin", here.access().path("password").asString()))
                .isEqualTo("/");

        String password =
                cellbench("reset-password", "--data", here.data()).succeeds().strip();

        here.secrets().add(password);
        assertThat(Session.outcome(old.get("/"))).isEqualTo("/login");
        assertThat(new Session(here.api().url()).signIn("admin", password)).isEqualTo("/");
        assertThat(here.api()
                        .items("/audit?action=new_secret")
                        .get(0)
                        .path("actor")
                        .asString())
                .isEqualTo("(command line)");
    }

    @Test
    @Order(3)
    void eachAlertHasItsPartOfTheManualAndEachRuleItsMetrics() throws IOException {
        String rules = Files.readString(Program.ROOT.resolve("docs/prometheus-rules.yml"));
        String manual = Files.readString(Program.ROOT.resolve("docs/operations.md"));
        Function<String, List<String>> named = regex -> Pattern.compile(regex)
                .matcher(rules)
                .results()
                .map(match -> match.group(1))
                .toList();

        assertThat(manual)
                .contains(named.apply("alert: (\\w+)"))
                .contains(Stream.of(AlertKind.values())
                        .map(kind -> "**" + Messages.of("alertKind." + kind) + "**")
                        .toList());
        await().atMost(Api.TIMEOUT)
                .untilAsserted(() -> assertThat(here.serviceMetrics().text()
                                + here.edgeMetrics().text())
                        .contains(named.apply("(cellbench_\\w+)")));
        assertThat(here.serviceMetrics().value("cellbench_samples_total"))
                .isEqualTo(here.api().allItems("/runs").stream()
                        .mapToDouble(run -> run.path("sampleCount").asDouble())
                        .sum());
    }

    @Test
    @Order(4)
    void aBackupTakenWhileRunsComeInHoldsEachThatWasAcknowledgedBefore() throws Exception {
        PopulatedSite populated = new PopulatedSite(here.api(), "kept");
        populated.awaitAlertId();
        populated.shop.status(
                0,
                "{'firmware':{'board':'virtual-classic','version':'1','build':'old','quiet':true,'updatable':true}}");
        long image = here.api()
                .upload("/imports/firmware", SimulatedImage.of(Board.CLASSIC, "2", SimulatedImage.Flaw.NONE))
                .json()
                .path("id")
                .asLong();
        here.api().post("/rollouts", Map.of("image", image, "site", "kept")).json();
        here.api().put("/thresholds", "{'retestDays':100}").json();
        here.api().put("/retention", "{'sampleDays':3650}").json();
        here.api().register("BUSY", "workshop");
        Path backup = here.scratch().resolve("busy.zip");
        int before = 3;
        try (Publisher tester = new Publisher(here.addTester("busy"))) {
            Program running = null;
            List<String> test = RunningInstallation.loadTestOf("BUSY", 1);
            for (int count = 1; count < 300 && !Files.exists(backup); count++) {
                String boot = "\"boot\":\"" + count;
                tester.send(test.stream()
                        .map(message -> message.replace("\"boot\":\"", boot))
                        .toList());
                running = count == before ? cellbench("backup", "--data", here.data(), "--out", backup) : running;
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(300));
            }
            assertThat(running.succeeds().strip()).isEqualTo(backup.toString());
        }
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(backup)))
                .isEqualTo("rw-------");

        Path restored = here.scratch().resolve("restored busy");
        cellbench("restore", backup, "--data", restored).succeeds();

        try (Program again = cellbench("up", "--data", restored, "--http-port", 0, "--mqtt-port", 0)
                .awaitReady()) {
            Api api = Program.api(restored);
            assertThat(api.token()).isEqualTo(here.api().token());
            await().atMost(Api.TIMEOUT).untilAsserted(() -> {
                List<JsonNode> whole = api.allItems("/runs?battery=BUSY").stream()
                        .filter(run -> run.path("state").asString().equals("complete"))
                        .toList();
                assertThat(whole).hasSizeGreaterThanOrEqualTo(before).allSatisfy(run -> {
                    assertThat(run.at("/result/verdict").asString()).isEqualTo("GOOD");
                    assertThat(api.get("/runs/" + run.path("id") + "/samples.csv")
                                    .text()
                                    .lines())
                            .hasSize(212);
                });
            });
            assertThat(api.get("/runs/" + populated.runId).json())
                    .isEqualTo(here.api().get("/runs/" + populated.runId).json());
            assertThat(api.allItems("/events?site=kept"))
                    .filteredOn(event -> event.path("type").asString().equals("run.graded"))
                    .extracting(event -> event.at("/run/id").asLong())
                    .containsOnlyOnce(populated.runId, populated.importId);
            List<JsonNode> ofSource = here.api().allItems("/events");
            assertThat(api.register("NEW", "workshop").path("tag").asString()).isEqualTo("NEW");
            assertThat(api.allItems(
                            "/events?after=" + ofSource.get(ofSource.size() - 1).path("id")))
                    .as("a reader who had passed the backup misses nothing new")
                    .anyMatch(event -> event.path("battery").asString("").equals("NEW"));
            assertThat(again.errors()).doesNotContain("Exception");
        }
    }

    @Test
    @Order(5)
    void aShutdownFinishesTheRequestInHandEndsTheStreamsAndLeavesNoSecretInALog() throws Exception {
        Api api = here.api();
        InputStream stream = TestUser.of(api, "viewer")
                .session()
                .open("/live/testers/tester-1")
                .body();
        Database database = EmbeddedPostgres.runningIn(
                here.data().resolve("postgres"), here.secrets().get(0));
        CompletableFuture<JsonNode> inHand;
        CompletableFuture<Void> stopping;
        try (Connection held = database.connect();
                Statement sql = held.createStatement()) {
            held.setAutoCommit(false);
            sql.execute("LOCK TABLE battery IN EXCLUSIVE MODE");
            inHand = CompletableFuture.supplyAsync(
                    () -> api.register("LAST", "workshop"), work -> new Thread(work).start());
            await().until(() -> JdbcClient.create(database.source())
                    .sql(
                            "SELECT count(*) > 0 FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND query ILIKE 'insert into battery%'")
                    .query(Boolean.class)
                    .single());
            stopping = CompletableFuture.runAsync(
                    () -> assertThatNoException().isThrownBy(here.up()::close), work -> new Thread(work).start());

            assertThat(new String(stream.readAllBytes(), UTF_8)).startsWith("data: changed");
        }

        assertThat(inHand.join().path("tag").asString()).isEqualTo("LAST");
        stopping.join();
        assertThat(here.data().resolve("postgres/data/postmaster.pid")).doesNotExist();
        assertThat(here.up().errors()).doesNotContain("Exception", "did not stop");
        StringBuilder logs = new StringBuilder(here.up().errors() + here.up().output());
        try (Stream<Path> files = Files.walk(here.data())) {
            for (Path log :
                    files.filter(file -> file.toString().endsWith(".log")).toList()) {
                logs.append(Files.readString(log));
            }
        }
        assertThat(logs).contains("database system is shut down").doesNotContain(here.secrets());
    }

    @Test
    @Order(6)
    void aRestoreEqualsItsSourceInEverythingAndOverwritesNothing() throws Exception {
        here.up().close();
        sqlite(here.data())
                .sql("INSERT INTO message (tester, received_unix_ms, payload) VALUES ('tester-1', 1, x'00ff')")
                .update();
        Path backup =
                Path.of(cellbench("backup", "--data", here.data()).succeeds().strip());
        Path restored = here.scratch().resolve("restored");
        Database outside = TestService.newDatabase("restored");
        Object[] intoOutside = {
            "restore", backup, "--data", "beside", "--database-url", outside.url(), "--database-user", outside.user()
        };

        cellbench("restore", backup, "--data", restored).succeeds();
        Program.cellbench(here.scratch(), Map.of("CELLBENCH_DATABASE_PASSWORD", outside.password()), intoOutside)
                .succeeds();

        Map<String, String> source = contents(here.data());
        assertThat(contents(restored)).isEqualTo(source);
        assertThat(DatabaseContents.of(outside)).isEqualTo(source);
        assertThat(source.keySet().stream().filter(table -> source.get(table).equals("0")))
                .as("empty tables")
                .isSubsetOf(
                        "upload",
                        "upload_part",
                        "cca_factor",
                        "audit_gap",
                        "sign_in_attempt",
                        "standing_due",
                        "event_publication",
                        "event_waiting",
                        "event_horizon",
                        "webhook_delivery",
                        "former_cell",
                        "used_form",
                        "letter_in_doubt");
        assertThat(restored.resolve("secrets.json"))
                .hasSameBinaryContentAs(here.data().resolve("secrets.json"));
        for (String rows : List.of(
                "SELECT id, tester, hex(payload) FROM message",
                "SELECT * FROM progress",
                "SELECT * FROM credential",
                "PRAGMA user_version")) {
            assertThat(sqlite(restored).sql(rows).query().listOfRows())
                    .isNotEmpty()
                    .isEqualTo(sqlite(here.data()).sql(rows).query().listOfRows());
        }

        assertThat(cellbench("restore", backup, "--data", restored).failsWithOneLine())
                .contains("not empty");
        try (var parts = FileSystems.newFileSystem(backup)) {
            Path results = parts.getPath("tables/result.tsv");
            Files.writeString(results, Files.readString(results).replace("REPLACE", "GOOD"));
        }
        assertThat(cellbench("restore", backup, "--data", "never").failsWithOneLine())
                .contains("damaged");
        assertThat(here.scratch().resolve("never")).doesNotExist();
    }

    private Map<String, String> contents(Path data) throws Exception {
        try (EmbeddedPostgres postgres = EmbeddedPostgres.start(
                data.resolve("postgres"),
                Api.JSON
                        .readTree(data.resolve("secrets.json"))
                        .path("databasePassword")
                        .asString())) {
            return DatabaseContents.of(postgres.database());
        }
    }

    private static JdbcClient sqlite(Path data) {
        return JdbcClient.create(new DriverManagerDataSource("jdbc:sqlite:" + data.resolve("edge/spool.db")));
    }
}
