package org.cellbench.cli.bench;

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
import org.cellbench.cli.common.Address;
import org.cellbench.postgres.Database;

/**
 * What a workshop would build instead: Mosquitto, Node-RED and a row for each sample. It checks no password, and keeps
 * nothing on disk on the way.
 */
record Peer(Postgres postgres, Child mosquitto, Child nodeRed, int mqttPort) implements Flood.Sink {
    static final String TABLE =
            "(tester int, run int, t_ms int, mv int, ma int, temp_dc smallint, PRIMARY KEY (tester, run, t_ms))";

    record Figures(Flood.Rate rate, long lost, Disk disk) {}

    static Figures measure(Scratch scratch, Postgres postgres, Script script, Duration span) throws Exception {
        Peer peer = start(scratch, postgres);
        Crowd crowd = scratch.start(Crowd::new);
        List<String> ids = IntStream.rangeClosed(1, Flood.TESTERS)
                .mapToObj(String::valueOf)
                .toList();
        Flood.Rate rate = new Flood(crowd, script, peer).measure(ids, "unchecked", peer.mqttPort(), span);
        if (peer.committed() == 0) {
            throw new IOException("the peer stored nothing; Node-RED said:\n"
                    + peer.nodeRed().output().lines().limit(40).collect(Collectors.joining("\n")));
        }
        Patience.comes(Duration.ofSeconds(2), () -> peer.committed() == crowd.messagesSent());
        long stored = peer.committed();
        return new Figures(rate, crowd.messagesSent() - stored, Disk.grown(Map.of(), postgres.vacuumedBytes(), stored));
    }

    private static Peer start(Scratch scratch, Postgres postgres) throws Exception {
        PeerPackages packages = PeerPackages.install(scratch);
        Path folder = Files.createDirectory(scratch.folder().resolve("peer"));
        postgres.jdbc().sql("CREATE TABLE sample " + TABLE).update();
        int port = Address.freePort();
        // With its usual queue of 1,000, it would drop most of what Node-RED has yet to take.
        Path settings = Files.writeString(folder.resolve("mosquitto.conf"), """
                listener %d 127.0.0.1
                allow_anonymous true
                max_inflight_messages 1000
                max_queued_messages 100000
                connection_messages false
                """.formatted(port));
        Child mosquitto = scratch.start(() -> new Child(
                        "mosquitto",
                        folder,
                        Map.of(),
                        List.of(packages.mosquitto().toString(), "-c", settings.toString())))
                .awaitOutput(" running");
        for (String name : List.of("peer-flow.json", "peer-settings.js")) {
            try (InputStream in = requireNonNull(Peer.class.getResourceAsStream(name))) {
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
        Child nodeRed = scratch.start(() -> new Child("node-red", folder, environment, command))
                .awaitOutput("Connected to broker");
        return new Peer(postgres, mosquitto, nodeRed, port);
    }

    @Override
    public long committed() {
        return postgres.number("SELECT count(*) FROM sample") / Script.SAMPLES_PER_MESSAGE;
    }

    @Override
    public long roughlyCommitted() {
        return postgres.number("SELECT pg_stat_get_tuples_inserted('sample'::regclass)") / Script.SAMPLES_PER_MESSAGE;
    }

    /** PostgreSQL's statistics lag by a second. */
    @Override
    public int mostAhead() {
        return 30_000;
    }

    @Override
    public Map<String, ProcessHandle> processes() throws IOException {
        return Map.of("mosquitto", mosquitto.handle(), "nodeRed", nodeRed.handle(), "postgres", postgres.handle());
    }
}
