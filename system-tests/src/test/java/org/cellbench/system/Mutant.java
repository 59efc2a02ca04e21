package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.cellbench.protocol.Wire;
import org.cellbench.service.roles.Caller;

/** One line of the product, made wrong on purpose, to show that a test notices. */
enum Mutant {
    EDGE_ACKNOWLEDGES_BEFORE_ITS_COMMIT(
            "edge-agent/src/main/java/org/cellbench/edge/TesterSession.java",
            "act(intake.offer(",
            "Wire.readKey(payload).ifPresent(key -> send(Topic.ACK, Wire.writeAck(key))); act(intake.offer("
                    .replace("Wire", Wire.class.getName())),
    SERVICE_ACKNOWLEDGES_BEFORE_ITS_COMMIT(
            "service/src/main/java/org/cellbench/service/ingest/IngestApi.java",
            "ingest.commit(delivery);",
            """
            new Thread(() -> {
                try (var unused = Caller.ALL_SITES.enter()) {
                    ingest.commit(delivery);
                }
            }).start();""".replace("Caller", Caller.class.getName()));

    private final String file;
    private final String right;
    private final String wrong;

    Mutant(String file, String right, String wrong) {
        this.file = file;
        this.right = right;
        this.wrong = wrong;
    }

    /** Returns a folder of classes, to go before the product's own. */
    Path compileInto(Path scratch) throws IOException {
        Path original = Program.ROOT.resolve(file);
        String source = Files.readString(original);
        assertThat(source).containsOnlyOnce(right);
        Path folder = Files.createDirectories(scratch.resolve(name()));
        Path changed = Files.writeString(folder.resolve(original.getFileName()), source.replace(right, wrong));
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-parameters",
                                "-proc:none",
                                "-nowarn",
                                "-cp",
                                TestCluster.JAR.toString(),
                                "-d",
                                folder.toString(),
                                changed.toString()))
                .isZero();
        return folder;
    }
}
