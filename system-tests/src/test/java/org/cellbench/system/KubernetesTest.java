package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import io.kubernetes.client.openapi.models.V1ConfigMap;
import io.kubernetes.client.openapi.models.V1Deployment;
import io.kubernetes.client.openapi.models.V1Ingress;
import io.kubernetes.client.openapi.models.V1Namespace;
import io.kubernetes.client.openapi.models.V1NetworkPolicy;
import io.kubernetes.client.openapi.models.V1PodDisruptionBudget;
import io.kubernetes.client.openapi.models.V1Service;
import io.kubernetes.client.openapi.models.V2HorizontalPodAutoscaler;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.edge.EdgeAgent;
import org.cellbench.edge.EdgeSettings;
import org.cellbench.postgres.EmbeddedPostgres;
import org.cellbench.protocol.Secret;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Ports;
import org.cellbench.service.testing.Session;
import org.cellbench.simulator.MqttLogin;
import org.cellbench.simulator.Playback;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.core.io.support.PropertiesLoaderUtils;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

/** k8s/, without a cluster. */
class KubernetesTest {
    private static final List<String> OVERLAYS = List.of("cloudnative-pg", "external");

    /** Beside its pool, a replica opens these while it starts, to check and migrate the schema. */
    private static final int CONNECTIONS_AT_START = 4;

    /** For PostgreSQL's reserve, the operator, a backup and a person. */
    private static final int OTHER_CONNECTIONS = 20;

    private static final Map<String, String> RENDERED = new HashMap<>();

    @TempDir
    static Path scratch;

    @BeforeAll
    static void render() throws Exception {
        // Some builds of kubectl ask the current cluster for its version, so there is none.
        Path nowhere = Files.writeString(scratch.resolve("kubeconfig"), """
                {"current-context": "none", "contexts": [{"name": "none", "context": {"cluster": "none"}}],
                 "clusters": [{"name": "none", "cluster": {"server": "http://127.0.0.1:%d"}}]}""".formatted(Ports.free()));
        Map<String, String> environment = Map.of("KUBECONFIG", nowhere.toString(), "HOME", scratch.toString());
        String version = new Program(scratch, environment, List.of("kubectl", "version", "--client", "--output=json"))
                .succeeds();
        assumeTrue(
                Api.JSON.readTree(version).has("kustomizeVersion"),
                "This kubectl is older than 1.24, as Debian 12's is");
        for (String overlay : OVERLAYS) {
            Path folder = Program.ROOT.resolve("k8s/overlays/" + overlay);
            Program kustomize = new Program(scratch, environment, List.of("kubectl", "kustomize", folder.toString()));
            RENDERED.put(overlay, kustomize.succeeds());
            assertThat(kustomize.errors()).isEmpty();
        }
    }

    private static void checkSchemas(String rendered) throws IOException {
        List<JsonNode> objects = Container.readYaml(rendered);
        assertThat(objects).isNotEmpty();
        for (JsonNode object : objects) {
            JsonElement json = JsonParser.parseString(object.toString());
            switch (object.path("apiVersion").asString() + " "
                    + object.path("kind").asString()) {
                case "v1 Namespace" -> V1Namespace.validateJsonElement(json);
                case "v1 ConfigMap" -> V1ConfigMap.validateJsonElement(json);
                case "v1 Service" -> V1Service.validateJsonElement(json);
                case "apps/v1 Deployment" -> V1Deployment.validateJsonElement(json);
                case "autoscaling/v2 HorizontalPodAutoscaler" -> V2HorizontalPodAutoscaler.validateJsonElement(json);
                case "policy/v1 PodDisruptionBudget" -> V1PodDisruptionBudget.validateJsonElement(json);
                case "networking.k8s.io/v1 Ingress" -> V1Ingress.validateJsonElement(json);
                case "networking.k8s.io/v1 NetworkPolicy" -> V1NetworkPolicy.validateJsonElement(json);
                case "postgresql.cnpg.io/v1 Cluster" -> {} // Its schema is in no package that the tests can install.
                default -> throw new IllegalArgumentException("No such kind: " + object);
            }
        }
    }

    private static JsonNode only(String kind, String overlay) {
        List<JsonNode> found = Container.readYaml(RENDERED.get(overlay)).stream()
                .filter(object -> object.path("kind").asString().equals(kind))
                .toList();
        assertThat(found).hasSize(1);
        return found.get(0);
    }

    private static JsonNode pod(String overlay) {
        return only("Deployment", overlay).at("/spec/template/spec");
    }

    @Test
    void bothOverlaysFitTheSchemas() throws IOException {
        for (String overlay : OVERLAYS) {
            checkSchemas(RENDERED.get(overlay));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "readOnlyRootFilesystem:,readOnlyRootFileSystem:,readOnlyRootFileSystem",
        "averageUtilization:,averageUse:,averageUse",
        "cidr:,range:,range",
        "pathType: Prefix,'',pathType",
        "secretName: cellbench-tls,secretName: [a],secretName",
        "policy/v1,policy/v1beta1,No such kind"
    })
    void aMistakeFailsThem(String right, String wrong, String complaint) {
        assertThatThrownBy(() -> checkSchemas(RENDERED.get("external").replace(right, wrong)))
                .hasMessageContaining(complaint);
    }

    @Test
    void thePartsNameEachOther() throws IOException {
        String overlay = "cloudnative-pg";
        JsonNode labels = only("Deployment", overlay).requiredAt("/spec/template/metadata/labels");
        JsonNode service = only("Service", overlay);
        JsonNode backend = only("Ingress", overlay).requiredAt("/spec/rules/0/http/paths/0/backend/service");
        String database = only("Cluster", overlay).requiredAt("/metadata/name").asString();

        assertThat(service.requiredAt("/spec/selector")).isEqualTo(labels);
        assertThat(only("PodDisruptionBudget", overlay).requiredAt("/spec/selector/matchLabels"))
                .isEqualTo(labels);
        assertThat(only("HorizontalPodAutoscaler", overlay).requiredAt("/spec/scaleTargetRef/name"))
                .isEqualTo(only("Deployment", overlay).requiredAt("/metadata/name"));
        assertThat(backend.required("name")).isEqualTo(service.requiredAt("/metadata/name"));
        assertThat(backend.requiredAt("/port/name")).isEqualTo(service.requiredAt("/spec/ports/0/name"));
        assertThat(service.requiredAt("/spec/ports/0/targetPort"))
                .isEqualTo(pod(overlay).requiredAt("/containers/0/ports/0/name"));
        assertThat(Image.last().user).startsWith(pod(overlay).requiredAt("/securityContext/runAsUser") + ":");
        assertThat(pod(overlay).toString()).contains(database + "-app", database + "-ca");
        assertThat(only("ConfigMap", overlay).toString()).contains("//" + database + "-rw:");
    }

    @Test
    void theDatabaseHasConnectionsForEveryReplicaEvenWhileAllAreReplaced() throws IOException {
        int pool = Stream.of(
                        "spring.datasource.hikari.maximum-pool-size",
                        "cellbench.database.uplink-connections",
                        "cellbench.database.stop-connections")
                .map(PropertiesLoaderUtils.loadAllProperties("application.properties")::getProperty)
                .mapToInt(Integer::parseInt)
                .sum();
        int replicas = only("HorizontalPodAutoscaler", "cloudnative-pg")
                .requiredAt("/spec/maxReplicas")
                .asInt();

        assertThat(only("Cluster", "cloudnative-pg")
                        .requiredAt("/spec/postgresql/parameters/max_connections")
                        .asInt())
                .isGreaterThanOrEqualTo(2 * replicas * (pool + CONNECTIONS_AT_START) + OTHER_CONNECTIONS);
    }

    /** As the operator leaves it: with TLS, and a database whose owner is no superuser. Returns the certificate. */
    private static String prepare(EmbeddedPostgres postgres, Path data, String password) throws Exception {
        Program.of(scratch, "sh", "-ec", """
                cd "$0"
                openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc -subj /CN=db \\
                  -addext subjectAltName=IP:127.0.0.1 -keyout server.key -out server.crt
                chown --reference=. server.key""", data).succeeds();
        JdbcClient jdbc = JdbcClient.create(postgres.database().source());
        jdbc.sql("CREATE ROLE app LOGIN PASSWORD '" + password + "'").update();
        jdbc.sql("CREATE DATABASE cellbench OWNER app").update();
        jdbc.sql("ALTER SYSTEM SET ssl = on").update();
        jdbc.sql("SELECT pg_reload_conf()").query().listOfRows();
        return Files.readString(data.resolve("server.crt"));
    }

    private static Container replica(String overlay, Map<String, Map<String, String>> secrets) throws Exception {
        Map<String, Map<String, String>> named = new HashMap<>(secrets);
        JsonNode configMap = only("ConfigMap", overlay);
        named.put(
                configMap.at("/metadata/name").asString(),
                configMap
                        .path("data")
                        .propertyStream()
                        .collect(Collectors.toMap(
                                Map.Entry::getKey, each -> each.getValue().asString())));
        JsonNode spec = pod(overlay).at("/containers/0");
        Container container = new Container(scratch, Image.last());
        spec.path("envFrom").findValuesAsString("name").forEach(name -> container.environment.putAll(named.get(name)));
        for (JsonNode variable : spec.path("env")) {
            JsonNode from = variable.at("/valueFrom/secretKeyRef");
            container.environment.put(
                    variable.path("name").asString(),
                    from.isMissingNode()
                            ? variable.path("value").asString()
                            : secrets.get(from.path("name").asString())
                                    .get(from.path("key").asString()));
        }
        for (JsonNode mount : spec.path("volumeMounts")) {
            Path folder = container.mount(
                    mount.path("mountPath").asString(), mount.path("readOnly").asBoolean(false));
            JsonNode secret = pod(overlay)
                    .path("volumes")
                    .valueStream()
                    .filter(volume -> volume.path("name").equals(mount.path("name")))
                    .findFirst()
                    .orElseThrow()
                    .path("secret");
            for (JsonNode item : secret.path("items")) {
                Files.writeString(
                        folder.resolve(item.path("path").asString()),
                        secrets.get(secret.path("secretName").asString())
                                .get(item.path("key").asString()));
            }
        }
        assertThat(spec.has("command") || spec.has("args"))
                .as("it runs the image's own command")
                .isFalse();
        return container;
    }

    private static String url(Container replica) {
        return "http://127.0.0.1:" + replica.port(pod("external").at("/containers/0/ports/0/containerPort"));
    }

    private static int probe(Container replica, String kind) {
        JsonNode container = pod("external").at("/containers/0");
        JsonNode request = container.path(kind + "Probe").path("httpGet");
        assertThat(request.required("port")).isEqualTo(container.requiredAt("/ports/0/name"));
        return new Session(url(replica)).get(request.path("path").asString()).statusCode();
    }

    @Test
    void aReplicaOfEachOverlayStartsOnOneEmptyDatabaseAndAMeasurementCrossesThem() throws Exception {
        String password = Secret.generate();
        String adminPassword = Secret.generate();
        String apiToken = Secret.generate();
        String edgeToken = Secret.generate();
        String testerPassword = Secret.generate();
        Path home = scratch.resolve("postgres");
        try (EmbeddedPostgres postgres = EmbeddedPostgres.start(home, Secret.generate())) {
            Map<String, Map<String, String>> secrets = Map.of(
                    "cellbench-db-app", Map.of("username", "app", "password", password),
                    "cellbench-db-ca", Map.of("ca.crt", prepare(postgres, home.resolve("data"), password)),
                    "cellbench",
                            Map.of(
                                    "CELLBENCH_FIRST_ADMIN_PASSWORD", adminPassword,
                                    "CELLBENCH_FIRST_API_TOKEN", apiToken,
                                    "CELLBENCH_FIRST_EDGE_TOKEN", edgeToken,
                                    "CELLBENCH_FIRST_TESTER_PASSWORD", testerPassword));
            try (Container one = replica("cloudnative-pg", secrets);
                    Container other = replica("external", secrets)) {
                one.reach("cellbench-db-rw:5432", Program.portOf(postgres.database()));
                other.reach("db.example:5432", Program.portOf(postgres.database()));
                Program first = one.start(List.of());
                Program second = other.start(List.of());

                assertThat(first.awaitReady().output() + second.awaitReady().output())
                        .containsOnlyOnce("has set the database up")
                        .containsOnlyOnce("was set up already");
                for (String kind : List.of("startup", "liveness", "readiness")) {
                    assertThat(List.of(probe(one, kind), probe(other, kind))).containsOnly(200);
                }
                assertThat(new Session(url(other)).signIn("admin", adminPassword))
                        .isEqualTo("/");
                Api api = new Api(url(other), apiToken);
                api.register("CROSSES", "workshop");
                try (EdgeAgent edge = EdgeAgent.start(new EdgeSettings(
                        scratch.resolve("spool"),
                        URI.create(url(one)),
                        edgeToken,
                        new EdgeSettings.Listen("127.0.0.1", 0)))) {
                    MqttLogin login =
                            new MqttLogin("127.0.0.1", edge.mqttPort().orElseThrow(), "tester-1", testerPassword);
                    Playback.send(login, SoundBattery.loadTest("CROSSES"));
                    api.awaitVerdict("CROSSES", "GOOD");
                }
                one.stopCleanly(List.of(password, adminPassword, apiToken, edgeToken, testerPassword));

                postgres.close();
                assertThat(probe(other, "readiness")).isEqualTo(503);
                assertThat(probe(other, "liveness")).isEqualTo(200);
            }
        }
    }
}
