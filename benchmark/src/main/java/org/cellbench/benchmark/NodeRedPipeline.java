package org.cellbench.benchmark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellbench.postgres.Database;
import org.cellbench.postgres.FreePort;

/**
 * The pipeline that Cellbench is compared with, which the figures call the peer: Mosquitto, Node-RED and a database row
 * for each sample. It checks no password, and it writes nothing to disk before the database.
 */
record NodeRedPipeline(BenchmarkDatabase postgres, ChildProcess mosquitto, ChildProcess nodeRed, int mqttPort)
        implements ThroughputLoad.Sink {
    static final String TABLE =
            "(tester int, run int, t_ms int, mv int, ma int, temp_dc smallint, PRIMARY KEY (tester, run, t_ms))";

    record Figures(ThroughputLoad.Rate rate, long lost, DiskGrowth disk) {}

    static Figures measure(Workspace workspace, BenchmarkDatabase postgres, RunTemplate template, Duration span)
            throws Exception {
        NodeRedPipeline peer = start(workspace, postgres);
        TesterPool pool = workspace.start(TesterPool::new);
        List<String> ids = IntStream.rangeClosed(1, ThroughputLoad.TESTERS)
                .mapToObj(String::valueOf)
                .toList();
        ThroughputLoad.Rate rate =
                new ThroughputLoad(pool, template, peer).measure(ids, "unchecked", peer.mqttPort(), span);
        if (peer.committed() == 0) {
            throw new IOException("the peer stored nothing; Node-RED said:\n"
                    + peer.nodeRed().output().lines().limit(40).collect(Collectors.joining("\n")));
        }
        Await.until(Duration.ofSeconds(2), () -> peer.committed() == pool.messagesSent());
        long stored = peer.committed();
        return new Figures(
                rate, pool.messagesSent() - stored, DiskGrowth.grown(Map.of(), postgres.vacuumedBytes(), stored));
    }

    private static NodeRedPipeline start(Workspace workspace, BenchmarkDatabase postgres) throws Exception {
        NodeRedPackages packages = NodeRedPackages.install(workspace);
        Path folder = Files.createDirectory(workspace.folder().resolve("peer"));
        // The built-in PostgreSQL vacuums often for Cellbench's sake, which would only slow the peer.
        postgres.jdbc()
                .sql("CREATE TABLE sample " + TABLE + " WITH (autovacuum_enabled = false)")
                .update();
        int port = FreePort.onLoopback();
        // With its default queue of 1,000 messages, Mosquitto would drop most of those that Node-RED has yet to read.
        Path settings = Files.writeString(folder.resolve("mosquitto.conf"), """
                listener %d 127.0.0.1
                allow_anonymous true
                max_inflight_messages 1000
                max_queued_messages 100000
                connection_messages false
                """.formatted(port));
        ChildProcess mosquitto = workspace
                .start(() -> new ChildProcess(
                        "mosquitto",
                        folder,
                        Map.of(),
                        List.of(packages.mosquitto().toString(), "-c", settings.toString())))
                .awaitOutput(" running");
        for (String name : List.of("peer-flow.json", "peer-settings.js")) {
            try (InputStream in = requireNonNull(NodeRedPipeline.class.getResourceAsStream(name))) {
                Files.copy(in, folder.resolve(name));
            }
        }
        Database database = postgres.database();
        URI address = URI.create(database.url().substring("jdbc:".length()));
        Map<String, String> environment = Map.of(
                "NODE_PATH", packages.modules().toString(),
                "MQTT_PORT", String.valueOf(port),
                "PGHOST", address.getHost(),
                "PGPORT", String.valueOf(address.getPort()),
                "PGDATABASE", address.getPath().substring(1),
                "PGUSER", database.user(),
                "PGPASSWORD", database.password(),
                "LC_ALL", "C");
        List<String> command = List.of(
                packages.node().toString(),
                packages.modules().resolve("node-red/red.js").toString(),
                "--userDir",
                folder.toString(),
                "--settings",
                folder.resolve("peer-settings.js").toString());
        ChildProcess nodeRed = workspace
                .start(() -> new ChildProcess("node-red", folder, environment, command))
                .awaitOutput("Connected to broker");
        return new NodeRedPipeline(postgres, mosquitto, nodeRed, port);
    }

    @Override
    public long committed() {
        return postgres.number("SELECT count(*) FROM sample") / RunTemplate.SAMPLES_PER_MESSAGE;
    }

    @Override
    public long roughlyCommitted() {
        return postgres.number("SELECT pg_stat_get_tuples_inserted('sample'::regclass)")
                / RunTemplate.SAMPLES_PER_MESSAGE;
    }

    /** PostgreSQL's statistics lag by a second, so this must be well over a second's worth. Mosquitto's queue holds it. */
    @Override
    public int maxInFlight() {
        return 90_000;
    }

    @Override
    public Map<String, ProcessHandle> processes() throws IOException {
        return Map.of("mosquitto", mosquitto.handle(), "nodeRed", nodeRed.handle(), "postgres", postgres.handle());
    }
}
