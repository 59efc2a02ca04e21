package org.cellbench.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that runs the service. */
final class ServiceOptions {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The data folder (data/demo for the demo, else data/workshop).")
    @Nullable
    Path data;

    @Option(names = "--http-port", paramLabel = "N", description = "For the pages and the API; 0 takes a free one.")
    int httpPort = 8080;

    @Option(names = "--listen", paramLabel = "ADDRESS", description = "0.0.0.0 lets other computers and testers in.")
    String listen = Address.LOOPBACK;

    Address http() {
        return new Address(listen, httpPort);
    }
}
