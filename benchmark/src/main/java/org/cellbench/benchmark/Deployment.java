package org.cellbench.benchmark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.cellbench.cli.Cellbench;
import org.cellbench.cli.common.Access;
import org.cellbench.cli.common.DataFolder;
import org.cellbench.postgres.FreePort;

/** Runs Cellbench as it is deployed. PostgreSQL, `serve` and `edge` are separate processes, with the launcher's JVM options. */
public final class Deployment {
    /** This is the site that the service creates at its first start. */
    public static final String SITE = "workshop";

    private final Workspace workspace;
    private final BenchmarkDatabase postgres;
    private final Path data;
    private final int httpPort = FreePort.onLoopback();
    private final int mqttPort = FreePort.onLoopback();

    /** Starts PostgreSQL alone. */
    public Deployment(Workspace workspace) throws Exception {
        this.workspace = workspace;
        postgres = BenchmarkDatabase.start(workspace);
        data = workspace.folder().resolve("data");
    }

    /** Starts the service, which must be closed before another is started. {@code javaOptions} follow the launcher's options. */
    public ChildProcess startService(String... javaOptions) throws Exception {
        return startReplica(httpPort, data, List.of(javaOptions));
    }

    /** Starts a further replica on that port. The first must already be running. */
    ChildProcess startReplica(int port) throws Exception {
        return startReplica(port, workspace.folder().resolve("replica-" + port), List.of());
    }

    private ChildProcess startReplica(int port, Path folder, List<String> javaOptions) throws Exception {
        return start(
                "service",
                folder,
                javaOptions,
                Map.of("CELLBENCH_DATABASE_PASSWORD", postgres.database().password()),
                List.of(
                        "serve",
                        "--http-port",
                        String.valueOf(port),
                        "--database-url",
                        postgres.database().url()));
    }

    /** Starts the edge agent. The service must already be running. */
    public ChildProcess startEdge() throws Exception {
        return start("edge", data, List.of(), Map.of(), List.of("edge", "--mqtt-port", String.valueOf(mqttPort)));
    }

    private ChildProcess start(
            String name, Path folder, List<String> javaOptions, Map<String, String> environment, List<String> arguments)
            throws Exception {
        Path jar = jar();
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@" + requireNonNull(jar.getParent()).resolve("jvm/" + name + ".options")));
        command.addAll(javaOptions);
        command.addAll(List.of("-jar", jar.toString()));
        command.addAll(arguments);
        command.addAll(List.of("--data", folder.toString()));
        ChildProcess child = workspace
                .start(() -> new ChildProcess(name, workspace.folder(), environment, command))
                .awaitOutput("is ready");
        workspace.<AutoCloseable>start(() -> child::printWarnings);
        return child;
    }

    private static Path jar() throws URISyntaxException {
        return Path.of(Cellbench.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
    }

    public BenchmarkDatabase postgres() {
        return postgres;
    }

    int httpPort() {
        return httpPort;
    }

    int mqttPort() {
        return mqttPort;
    }

    /** Returns a client that is signed in as the administrator. The service must already be running. */
    public ServiceClient administrator() throws IOException, InterruptedException {
        Access access = Access.in(new DataFolder(data)).orElseThrow();
        return new ServiceClient(
                access.url(), access.user(), requireNonNull(access.password()), requireNonNull(access.apiToken()));
    }
}
