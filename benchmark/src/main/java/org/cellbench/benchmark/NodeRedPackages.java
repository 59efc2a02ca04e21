package org.cellbench.benchmark;

import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The programs of the Node-RED pipeline. Mosquitto and Node.js come from Debian, and the npm packages are kept in the user's cache folder. */
record NodeRedPackages(Path mosquitto, Path node, Path modules) {
    static final String NODE_RED = "node-red@4.1.18";

    private static final String DRIVER = "pg@8.23.1";

    static NodeRedPackages install(Workspace workspace) throws Exception {
        Path mosquitto = program(workspace, "mosquitto", "mosquitto");
        Path node = program(workspace, "node", "nodejs");
        Path folder = Path.of(
                requireNonNullElse(System.getenv("XDG_CACHE_HOME"), System.getProperty("user.home") + "/.cache"),
                "cellbench",
                NODE_RED + "+" + DRIVER);
        Path done = folder.resolve("installed");
        if (!Files.exists(done)) {
            String npm = program(workspace, "npm", "npm").toString();
            System.err.println("Installing " + NODE_RED + " and " + DRIVER + " in " + folder);
            run(
                    workspace,
                    npm,
                    "install",
                    "--prefix",
                    Files.createDirectories(folder).toString(),
                    "--ignore-scripts",
                    "--no-audit",
                    "--no-fund",
                    NODE_RED,
                    DRIVER);
            Files.createFile(done);
        }
        return new NodeRedPackages(mosquitto, node, folder.resolve("node_modules"));
    }

    private static Path program(Workspace workspace, String name, String debianPackage) throws Exception {
        if (find(name).isEmpty()
                && System.getProperty("user.name").equals("root")
                && find("apt-get").isPresent()) {
            System.err.println("Installing " + debianPackage);
            run(workspace, "apt-get", "update", "-qq");
            run(workspace, "apt-get", "install", "-qq", "--yes", "--no-install-recommends", debianPackage);
        }
        return find(name)
                .orElseThrow(() -> new IOException("the peer needs " + name + ". On Debian: sudo apt-get install "
                        + debianPackage + ". Or leave the peer out with --no-peer"));
    }

    private static Optional<Path> find(String program) {
        return Stream.of((System.getenv("PATH") + File.pathSeparator + "/usr/sbin").split(File.pathSeparator, -1))
                .map(folder -> Path.of(folder, program))
                .filter(Files::isExecutable)
                .findFirst();
    }

    private static void run(Workspace workspace, String... command) throws Exception {
        String name = String.valueOf(Path.of(command[0]).getFileName());
        workspace
                .start(() -> new ChildProcess(
                        name, workspace.folder(), Map.of("DEBIAN_FRONTEND", "noninteractive"), List.of(command)))
                .awaitSuccess();
    }
}
