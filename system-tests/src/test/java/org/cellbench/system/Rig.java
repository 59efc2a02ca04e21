package org.cellbench.system;

import java.io.File;
import java.io.IOException;
import java.net.URI;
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
import java.util.stream.Stream;
import org.cellbench.cli.Cellbench;
import org.cellbench.cli.postgres.EmbeddedPostgres;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.protocol.Secret;
import org.cellbench.simulator.Condition;
import org.cellbench.simulator.MqttLogin;
import org.springframework.jdbc.core.simple.JdbcClient;

/** PostgreSQL, the service and the edge agent as processes, with a link that can fail between each two, and testers. */
final class Rig implements AutoCloseable {
    static final Path JAR = Program.ROOT.resolve("cli/target/cellbench.jar");

    final FaultyLink testersLink;
    final FaultyLink uplink;
    final FaultyLink databaseLink;
    final List<WitnessedTester> testers = new ArrayList<>();
    final Api api;

    private final Path scratch;
    private final Path data;
    private final EmbeddedPostgres postgres;
    private final int httpPort = Program.freePort();
    private final int mqttPort = Program.freePort();
    private final int metricsPort = Program.freePort();
    private final String edgeToken;
    private Program service;
    private Program edge;

    Rig(Path scratch) throws Exception {
        this.scratch = scratch;
        data = scratch.resolve("data");
        postgres = EmbeddedPostgres.start(scratch.resolve("postgres"), Secret.generate());
        databaseLink = new FaultyLink(URI.create(postgres.database().url().substring("jdbc:".length()))
                .getPort());
        uplink = new FaultyLink(httpPort);
        testersLink = new FaultyLink(mqttPort);
        try {
            startService(null);
        } catch (Exception | AssertionError e) {
            postgres.close();
            throw e;
        }
        api = Program.api(data);
        edgeToken = Program.access(data).path("edgeToken").asString();
    }

    void addTesters(int count, Random random) throws Exception {
        List<MqttLogin> logins = new ArrayList<>();
        for (int number = 1; number <= count; number++) {
            String id = "t" + number;
            api.register(id, "workshop");
            logins.add(new MqttLogin(
                    "127.0.0.1",
                    testersLink.port(),
                    id,
                    api.post("/testers", Map.of("id", id, "site", "workshop"))
                            .json()
                            .path("password")
                            .asString()));
        }
        startEdge(null);
        for (MqttLogin login : logins) {
            testers.add(new WitnessedTester(
                    login,
                    (random.nextBoolean() ? Condition.HEALTHY : Condition.AGED).battery(Chemistry.FLOODED, 60, 500)));
        }
    }

    /** The mutant may be null. */
    void startService(Mutant mutant) throws IOException {
        service = start(
                mutant,
                "-Xmx200m",
                Map.of(
                        "CELLBENCH_DATABASE_PASSWORD",
                        postgres.database().password(),
                        "CELLBENCH_DATABASE_PATIENCE_SECONDS",
                        "8"),
                "serve",
                "--data",
                data,
                "--http-port",
                httpPort,
                "--database-url",
                "jdbc:postgresql://127.0.0.1:" + databaseLink.port() + "/postgres");
    }

    void startEdge(Mutant mutant) throws IOException {
        edge = start(
                mutant,
                "-Xmx64m",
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
    }

    private Program start(Mutant mutant, String heap, Map<String, String> environment, Object... arguments)
            throws IOException {
        String classes = (mutant == null ? "" : mutant.compileInto(scratch) + File.pathSeparator) + JAR;
        Stream<Object> java = Stream.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                heap,
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                classes,
                Cellbench.class.getName());
        return new Program(
                        scratch,
                        environment,
                        Stream.concat(java, Stream.of(arguments))
                                .map(String::valueOf)
                                .toList())
                .awaitReady();
    }

    void killService() throws InterruptedException {
        service.kill();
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
        Connection connection = postgres.database().connect();
        connection.setAutoCommit(false);
        return holding(connection, "LOCK TABLE sample_chunk IN EXCLUSIVE MODE");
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

    /** By tester, boot and the tester's name for the run. */
    Map<String, Long> runIds() {
        Map<String, Long> ids = new HashMap<>();
        JdbcClient.create(postgres.database().source())
                .sql("SELECT concat_ws('/', tester_id, boot, run_key), id FROM run")
                .query(row -> {
                    ids.put(row.getString(1), row.getLong(2));
                });
        return ids;
    }

    double edgeMetric(String name) {
        return Metrics.at("http://127.0.0.1:" + metricsPort + "/metrics", "").value("cellbench_edge_" + name);
    }

    @Override
    public void close() throws Exception {
        try (postgres;
                databaseLink;
                uplink;
                testersLink;
                Program lastService = service;
                Program lastEdge = edge) {
            testers.parallelStream().forEach(WitnessedTester::close);
        }
    }
}
