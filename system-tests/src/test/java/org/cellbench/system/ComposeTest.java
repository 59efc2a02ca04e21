package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.cellbench.postgres.EmbeddedPostgres;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Session;
import org.cellbench.simulator.MqttLogin;
import org.cellbench.simulator.Playback;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

/** docker-compose.yml and the Dockerfile, without an engine. The embedded PostgreSQL stands in for the image's. */
class ComposeTest {
    @TempDir
    static Path project;

    private static String file;
    private static JsonNode config;

    @BeforeAll
    static void prepareAsTheManualSays() throws Exception {
        file = Files.readString(Program.ROOT.resolve("docker-compose.yml"));
        String typed = Files.readString(Program.ROOT.resolve("docs/deployment.md"))
                .lines()
                .filter(line -> line.matches("(mkdir|chmod) .*secrets.*|for name in .*|echo .*\\.env.*"))
                .collect(Collectors.joining("\n"));
        Program.of(project, "sh", "-ec", typed).succeeds();
        config = Container.readYaml(checked(file).succeeds()).get(0);
    }

    private static Program checked(String text) throws IOException {
        Files.writeString(project.resolve("docker-compose.yml"), text);
        return Program.of(project, "docker-compose", "--profile", "simulator", "config");
    }

    private static Program linted(String dockerfile) throws IOException {
        Path copy = Files.writeString(project.resolve("Dockerfile"), dockerfile);
        return Program.of(
                project, "npm", "exec", "--yes", "--prefer-offline", "dockerfile-utils@0.16.3", "--", "lint", copy);
    }

    @Test
    void aMisspeltFieldFailsTheSchema() throws Exception {
        assertThat(checked(file.replace("start_period", "start_peroid")).fails())
                .contains("start_peroid");
    }

    @Test
    void theDockerfilePassesALinterThatAMisspeltFlagFails() throws Exception {
        String dockerfile = Files.readString(Program.ROOT.resolve("Dockerfile"));

        assertThat(linted(dockerfile).succeeds()).isBlank();
        assertThat(linted(dockerfile.replace("--start-period", "--start-peroid"))
                        .fails())
                .contains("start-peroid");
    }

    @Test
    void withoutSettingsItHoldsNoSecretAndOpensNothingToTheNetwork() {
        JsonNode services = Container.readYaml(file).get(0).path("services");

        assertThat(services.findValues("environment").stream().flatMap(JsonNode::propertyStream))
                .filteredOn(variable -> variable.getKey().matches(".*(PASSWORD|TOKEN|SECRET)"))
                .isNotEmpty()
                .allMatch(variable -> variable.getValue().asString().matches("\\$\\{\\w+:-}"));
        assertThat(config.findValues("ports").stream().flatMap(JsonNode::valueStream))
                .hasSize(2)
                .allMatch(port -> port.toString().contains("127.0.0.1"));
    }

    private static JsonNode service(String name) {
        return config.path("services").required(name);
    }

    private static String secret(String name) throws IOException {
        return Files.readString(
                        Path.of(config.path("secrets").path(name).path("file").asString()))
                .strip();
    }

    private static Container container(String name) throws Exception {
        JsonNode service = service(name);
        Container container =
                new Container(project, new Image(service.at("/build/target").asString()));
        assertThat(container.image.user).matches("[1-9]\\d*:[1-9]\\d*");
        service.path("environment").forEachEntry((key, value) -> container.environment.put(key, value.asString()));
        for (JsonNode volume : service.path("volumes")) {
            container.mount(volume.path("target").asString(), false);
        }
        for (String tmpfs : Container.texts(service.path("tmpfs"))) {
            container.mount(tmpfs.replaceFirst(":.*", ""), false);
        }
        Path secrets = container.mount("/run/secrets", true);
        for (String source : service.path("secrets").findValuesAsString("source")) {
            Files.writeString(secrets.resolve(source), secret(source) + "\n");
        }
        return container;
    }

    private static Program start(String name, Container container) throws IOException {
        return container.start(Container.texts(service(name).path("command")));
    }

    private static EmbeddedPostgres startDatabase() throws Exception {
        JsonNode given = service("postgres").path("environment");
        String password = secret(given.path("POSTGRES_PASSWORD_FILE").asString().replace("/run/secrets/", ""));
        EmbeddedPostgres postgres = EmbeddedPostgres.start(project.resolve("postgres"), password);
        JdbcClient.create(postgres.database().source())
                .sql("CREATE DATABASE %s OWNER %s"
                        .formatted(
                                given.path("POSTGRES_DB").asString(),
                                given.path("POSTGRES_USER").asString()))
                .update();
        return postgres;
    }

    private static Api signIn(int port) throws IOException {
        String url = "http://127.0.0.1:" + port;
        Session session = new Session(url);
        assertThat(session.signIn("admin", secret("admin-password"))).isEqualTo("/");
        String page = session.post("/account/tokens", Map.of("label", "Test")).body();
        return new Api(url, page.replaceFirst("(?s).*class=\"secret\">(\\w+)<.*", "$1"));
    }

    @Test
    void itsCommandsAndEnvironmentsCarryMeasurementsAndPassTheirHealthChecks() throws Exception {
        try (EmbeddedPostgres postgres = startDatabase();
                Container service = container("service");
                Container edge = container("edge");
                Container simulator = container("simulator")) {
            int databasePort = Program.portOf(postgres.database());
            List<String> databaseCheck = Container.texts(service("postgres").at("/healthcheck/test"));
            new Program(
                            project,
                            Map.of("PGPORT", String.valueOf(databasePort)),
                            databaseCheck.subList(1, databaseCheck.size()))
                    .succeeds();
            service.reach("postgres:5432", databasePort);
            edge.reach("service:8080", service.port(8080));
            simulator.reach("edge:1883", edge.port(1883));
            service.run(service.image.healthCheck).fails();
            edge.run(edge.image.healthCheck).fails();

            start("edge", edge).awaitReady();
            start("service", service).awaitReady();
            service.run(service.image.healthCheck).succeeds();
            edge.run(edge.image.healthCheck).succeeds();
            start("simulator", simulator).awaitReady();

            Api api = signIn(service.port(8080));
            api.register("VIRTUAL", "workshop");
            api.register("SENT", "workshop");
            await().atMost(Api.TIMEOUT)
                    .until(() -> api.post(
                                            "/testers/virtual-1/commands",
                                            "{'type':'start','procedure':'load_test','battery':'VIRTUAL'}")
                                    .status()
                            == 202);
            Playback.send(
                    new MqttLogin("127.0.0.1", edge.port(1883), "tester-1", secret("tester-password")),
                    SoundBattery.loadTest("SENT"));
            api.awaitVerdict("SENT", "GOOD");
            assertThat(api.awaitVerdict("VIRTUAL", "GOOD")
                            .at("/params/simulated")
                            .asBoolean())
                    .isTrue();
            assertThat(api.items("/testers"))
                    .filteredOn(tester -> tester.path("simulated").asBoolean())
                    .extracting(tester -> tester.path("id").asString())
                    .containsExactly("virtual-1", "virtual-2");

            List<String> secrets = new ArrayList<>(List.of(simulator.environment.get("CELLBENCH_VIRTUAL_PASSWORD")));
            for (String name : config.required("secrets").propertyNames()) {
                secrets.add(secret(name));
            }
            for (Container each : List.of(simulator, edge, service)) {
                each.stopCleanly(secrets);
            }
        }
    }
}
