package org.cellbench.system;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Ports;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.ClassOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.TestClassOrder;
import org.junit.jupiter.api.io.TempDir;

/** One `up`, with TLS and a small heap, from its start to its shutdown, its backup and its return. */
@TestClassOrder(ClassOrderer.OrderAnnotation.class)
class InstallationTest {
    private static final Map<String, String> SMALL_HEAP =
            Map.of("CELLBENCH_JAVA_OPTIONS", "-Xmx192m -XX:TieredStopAtLevel=1 -XX:+UseSerialGC");

    @TempDir
    static Path scratch;

    private static final List<String> SECRETS = new ArrayList<>();
    private static RunningInstallation here;

    @BeforeAll
    static void start() throws Exception {
        for (String name : List.of("own", "other")) {
            new Program(
                            scratch,
                            Map.of(),
                            List.of(
                                    ("openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc -days 2 -subj /CN=localhost"
                                                    + " -addext subjectAltName=DNS:localhost -keyout %1$s.key -out %1$s.pem")
                                            .formatted(name)
                                            .split(" ", -1)))
                    .succeeds();
        }
        String metrics = "http://127.0.0.1:" + Ports.free();
        Path data = scratch.resolve("data");
        Program up = Program.cellbench(
                        scratch,
                        SMALL_HEAP,
                        "up",
                        "--data",
                        data,
                        "--http-port",
                        0,
                        "--https-port",
                        0,
                        "--mqtt-port",
                        0,
                        "--mqtts-port",
                        0,
                        "--tls-cert",
                        "own.pem",
                        "--tls-key",
                        "own.key",
                        "--metrics-port",
                        metrics.replaceFirst(".*:", ""))
                .awaitReady();
        here = new RunningInstallation(scratch, data, up, Program.access(data), Program.api(data), metrics, SECRETS);
        Api.JSON.readTree(data.resolve("secrets.json")).properties().stream()
                .filter(field -> field.getKey().matches(".*(Password|Token)"))
                .forEach(field -> SECRETS.add(field.getValue().asString()));
    }

    @AfterAll
    static void stop() throws Exception {
        here.up().close();
    }

    @Nested
    @Order(1)
    class Tls extends TlsChecks {
        Tls() {
            super(here);
        }
    }

    @Nested
    @Order(2)
    class PastTheLimits extends LimitChecks {
        PastTheLimits() {
            super(here);
        }
    }

    @Nested
    @Order(3)
    class Upkeep extends MaintenanceChecks {
        Upkeep() {
            super(here);
        }
    }
}
