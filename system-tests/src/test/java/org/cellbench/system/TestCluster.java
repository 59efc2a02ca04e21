package org.cellbench.system;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbench.cli.Cellbench;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.postgres.EmbeddedPostgres;
import org.cellbench.protocol.Secret;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Metrics;
import org.cellbench.service.testing.Ports;
import org.cellbench.simulator.Condition;
import org.cellbench.simulator.MqttLogin;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

/** PostgreSQL, the service and the edge agent as processes, with a link that can fail between each two, and testers. */
final class TestCluster implements AutoCloseable {
    static final Path JAR = Program.ROOT.resolve("cli/target/cellbench.jar");

    /** Of two replicas, the one that the edge agent speaks to while it is ready. */
    static final int EDGES_REPLICA = 1;

    private static final String SERVICE_HEAP = "-Xmx200m";

    final FaultyLink testersLink;
    final FaultyLink uplink;
    final FaultyLink databaseLink;
    final List<RecordingTester> testers = new ArrayList<>();
    final Api api;

    /** Null with one service. */
    final Haproxy proxy;

    private final Path scratch;
    private final Path data;
    private final EmbeddedPostgres postgres;
    private final Map<String, String> settings = new HashMap<>();
    private final List<Integer> httpPorts;
    private final int mqttPort = Ports.free();
    private final int metricsPort = Ports.free();
    private final String edgeToken;
    private final Program[] services;
    private Program edge;
    private List<String> serviceOptions = List.of(SERVICE_HEAP);

    TestCluster(Path scratch) throws Exception {
        this(scratch, 1, Map.of("CELLBENCH_DATABASE_PATIENCE_SECONDS", "8"));
    }

    /** Two services with these settings, started at once behind a proxy. */
    static TestCluster replicated(Path scratch, Map<String, String> settings) throws Exception {
        return new TestCluster(scratch, 2, settings);
    }

    private TestCluster(Path scratch, int replicas, Map<String, String> environment) throws Exception {
        this.scratch = scratch;
        data = scratch.resolve("data");
        services = new Program[replicas];
        httpPorts = Stream.generate(Ports::free).limit(replicas).toList();
        postgres = EmbeddedPostgres.start(scratch.resolve("postgres"), Secret.generate());
        databaseLink = new FaultyLink(Program.portOf(postgres.database()));
        testersLink = new FaultyLink(mqttPort);
        settings.putAll(environment);
        settings.put("CELLBENCH_DATABASE_PASSWORD", postgres.database().password());
        settings.put("CELLBENCH_BEHIND_PROXY", String.valueOf(replicas > 1));
        try {
            for (int replica = 0; replica < replicas; replica++) {
                launchService(replica, null);
            }
            for (Program service : services) {
                service.awaitReady();
            }
            proxy = replicas > 1 ? new Haproxy(scratch, httpPorts) : null;
        } catch (Exception | AssertionError e) {
            try (postgres) {
                stopServices();
            }
            throw e;
        }
        uplink = new FaultyLink(proxy == null ? httpPorts.get(0) : proxy.portPreferring(EDGES_REPLICA));
        // Only the replica that found the database empty knows its first secrets.
        JsonNode access = IntStream.range(0, replicas)
                .mapToObj(replica -> Program.access(dataOf(replica)))
                .filter(each -> each.path("apiToken").isString())
                .findFirst()
                .orElseThrow();
        api = new Api(
                proxy == null ? access.path("url").asString() : proxy.inTurn(),
                access.path("apiToken").asString());
        edgeToken = access.path("edgeToken").asString();
    }

    private Path dataOf(int replica) {
        return replica == 0 ? data : scratch.resolve("data-" + replica);
    }

    MqttLogin addLogin(String id) {
        JsonNode tester =
                api.post("/testers", Map.of("id", id, "site", "workshop")).json();
        return new MqttLogin(
                "127.0.0.1", testersLink.port(), id, tester.path("password").asString());
    }

    void addTesters(int count, Random random) throws Exception {
        List<MqttLogin> logins = new ArrayList<>();
        for (int number = 1; number <= count; number++) {
            String id = "t" + number;
            api.register(id, "workshop");
            api.register(RecordingTester.spareTagOf(id), "workshop");
            logins.add(addLogin(id));
        }
        startEdge(null);
        for (MqttLogin login : logins) {
            testers.add(new RecordingTester(
                    login,
                    (random.nextBoolean() ? Condition.HEALTHY : Condition.AGED).battery(Chemistry.FLOODED, 60, 500)));
        }
    }

    /** The mutant may be null. */
    void startService(Mutant mutant) throws IOException {
        launchService(0, mutant).awaitReady();
    }

    /** This takes two more starts of the service, and makes each later one quicker. */
    void archiveServiceClasses() throws IOException, InterruptedException {
        for (String option : List.of("-XX:ArchiveClassesAtExit=", "-XX:SharedArchiveFile=")) {
            services[0].close();
            serviceOptions = List.of(SERVICE_HEAP, option + scratch.resolve("service.jsa"));
            startService(null);
        }
    }

    void restartReplica(int replica) throws IOException {
        launchService(replica, null).awaitReady();
        proxy.awaitAll();
    }

    /** PostgreSQL knows its connections by its number. */
    private Program launchService(int replica, Mutant mutant) throws IOException {
        services[replica] = launch(
                mutant,
                serviceOptions,
                settings,
                "serve",
                "--data",
                dataOf(replica),
                "--http-port",
                httpPorts.get(replica),
                "--database-url",
                "jdbc:postgresql://127.0.0.1:" + databaseLink.port() + "/postgres?ApplicationName=" + replica);
        return services[replica];
    }

    void startEdge(Mutant mutant) throws IOException {
        edge = launch(
                mutant,
                List.of("-Xmx64m"),
                Map.of("CELLBENCH_EDGE_TOKEN", edgeToken),
                "edge",
                "--data",
                data,
                "--service",
                "http://127.0.0.1:" + uplink.port(),
                "--mqtt-port",
                mqttPort,
                "--metrics-port",
                metricsPort);
        edge.awaitReady();
    }

    private Program launch(Mutant mutant, List<String> options, Map<String, String> environment, Object... arguments)
            throws IOException {
        String classes = (mutant == null ? "" : mutant.compileInto(scratch) + File.pathSeparator) + JAR;
        List<Object> java = new ArrayList<>(options);
        java.add(0, Path.of(System.getProperty("java.home"), "bin", "java"));
        java.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", classes, Cellbench.class.getName()));
        return new Program(
                scratch,
                environment,
                Stream.concat(java.stream(), Stream.of(arguments))
                        .map(String::valueOf)
                        .toList());
    }

    void killService() throws InterruptedException {
        killReplica(0);
    }

    void killReplica(int replica) throws InterruptedException {
        services[replica].kill();
    }

    void killEdge() throws InterruptedException {
        edge.kill();
    }

    /** Its watchdog starts it again. */
    void killPostgres() throws IOException {
        ProcessHandle server = ProcessHandle.of(
                        Long.parseLong(Files.readAllLines(scratch.resolve("postgres/data/postmaster.pid"))
                                .get(0)))
                .orElseThrow();
        List<ProcessHandle> workers = server.descendants().toList();
        server.destroyForcibly();
        workers.forEach(ProcessHandle::destroyForcibly);
    }

    /** Until it is closed, the edge agent can commit nothing. */
    Connection holdSpool() throws SQLException {
        return holding(DriverManager.getConnection("jdbc:sqlite:" + data.resolve("edge/spool.db")), "BEGIN IMMEDIATE");
    }

    /** Until it is closed, each batch stops short of its commit, with its ledger rows written. */
    Connection holdSamples() throws SQLException {
        return holdTable("sample_chunk");
    }

    /** Until it is closed, whoever writes to the table waits. */
    Connection holdTable(String table) throws SQLException {
        Connection connection = postgres.database().connect();
        connection.setAutoCommit(false);
        return holding(connection, "LOCK TABLE " + table + " IN EXCLUSIVE MODE");
    }

    private static Connection holding(Connection connection, String lock) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(lock);
        }
        return connection;
    }

    /** Straight from the database, whatever the links do. */
    long count(String rows) {
        return JdbcClient.create(postgres.database().source())
                .sql("SELECT count(*) FROM " + rows)
                .query(Long.class)
                .single();
    }

    long messagesInLedger() {
        return JdbcClient.create(postgres.database().source())
                .sql("SELECT coalesce(sum(bit_count(taken::bit(64))), 0) FROM ledger_page")
                .query(Long.class)
                .single();
    }

    /** By tester, boot and the tester's name for the run. */
    Map<String, Long> runIds() {
        Map<String, Long> ids = new HashMap<>();
        JdbcClient.create(postgres.database().source())
                .sql("SELECT concat_ws('/', tester_id, boot, run_key), id FROM run WHERE tester_id IS NOT NULL")
                .query(row -> {
                    ids.put(row.getString(1), row.getLong(2));
                });
        return ids;
    }

    double edgeMetric(String name) {
        return Metrics.at("http://127.0.0.1:" + metricsPort + "/metrics", "").value("cellbench_edge_" + name);
    }

    double serviceMetric(int replica, String name) {
        return Metrics.at("http://127.0.0.1:" + httpPorts.get(replica) + "/actuator/prometheus", api.token())
                .value("cellbench_" + name);
    }

    private void stopServices() throws InterruptedException {
        for (Program service : services) {
            if (service != null) {
                service.close();
            }
        }
    }

    @Override
    public void close() throws Exception {
        try (postgres;
                databaseLink;
                uplink;
                testersLink;
                proxy;
                AutoCloseable allServices = this::stopServices;
                Program lastEdge = edge) {
            testers.parallelStream().forEach(RecordingTester::close);
        }
    }
}
