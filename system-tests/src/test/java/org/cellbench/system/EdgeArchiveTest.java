package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cellbench.service.testing.Ports;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.Condition;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The edge archive, unpacked outside the checkout, with its systemd unit's paths moved there. */
class EdgeArchiveTest {
    @TempDir
    static Path scratch;

    private static Path home;
    private static String unit;

    @BeforeAll
    static void unpack() throws Exception {
        home = Release.unpackEdge(scratch);
        unit = moved("cellbench-edge.service");
    }

    private static String moved(String file) throws IOException {
        return Files.readString(home.resolve(file))
                .replace("/opt/cellbench-edge", home.toString())
                .replace("/etc/cellbench-edge", scratch.toString())
                .replace("/var/lib/cellbench-edge", scratch.resolve("state").toString());
    }

    /** It only warns of most mistakes, so its status does not tell. */
    private static String complaintsAbout(String text) throws Exception {
        Path file = Files.writeString(scratch.resolve("cellbench-edge.service"), text);
        Program verify = Program.of(scratch, "systemd-analyze", "verify", "--recursive-errors=no", file);
        verify.exitStatus();
        return verify.output() + verify.errors();
    }

    @Test
    void systemdFindsNothingWrongWithTheUnitUntilItIsMisspelt() throws Exception {
        assertThat(complaintsAbout(unit)).isEmpty();
        assertThat(complaintsAbout(unit.replace("ProtectHome", "ProtectHomes"))).contains("ProtectHomes");
    }

    @Test
    void itHoldsNothingOfTheServiceAndHasTheSameOptions() throws Exception {
        assertThat(home.resolve("lib").toFile().list())
                .isNotEmpty()
                .noneMatch(name -> name.matches(".*(spring|postgres|hibernate|tomcat|cellbench-service).*"));
        assertThat(options(Program.of(scratch, home.resolve("cellbench-edge"), "--help")))
                .contains("--classic")
                .isEqualTo(options(Program.cellbench(scratch, "edge", "--help")));
    }

    private static Set<String> options(Program help) throws Exception {
        return Pattern.compile("--[a-z-]+(?=[=\\]])")
                .matcher(help.succeeds())
                .results()
                .map(MatchResult::group)
                .collect(Collectors.toSet());
    }

    @Test
    void theUnitsCommandForwardsARunThatComesOverTls() throws Exception {
        Workshop shop = new Workshop();
        TestService.API.register(shop.tag, shop.site);
        Files.writeString(scratch.resolve("token"), shop.edge.token() + "\n");
        Files.write(scratch.resolve("run"), shop.loadTest(Condition.HEALTHY, 1));
        Program.of(
                        scratch,
                        "sh",
                        "-c",
                        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc -subj /CN=edge"
                                + " -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem")
                .succeeds();
        Map<String, String> environment = new HashMap<>(Container.variables(moved("edge.env")
                .replace("https://bench.example:8443", TestService.API.url())
                .replace("0.0.0.0", "127.0.0.1")
                .lines()
                .filter(line -> line.matches("\\w+=.*"))
                .toList()));
        environment.put("CELLBENCH_JAVA_OPTIONS", "");
        int port = Ports.free();
        String command =
                unit.replaceFirst("(?s).*\nExecStart=([^\n]*).*", "$1") + " --mqtt-port 0 --mqtts-port " + port;

        try (Program edge = new Program(scratch, environment, List.of("sh", "-c", "exec " + command)).awaitReady()) {
            Program.of(
                            scratch,
                            "sh",
                            "-c",
                            "mosquitto_pub -h 127.0.0.1 -p %d --cafile cert.pem -u %s -P %s -q 1 -t cellbench/v1/%2$s/up -l <run"
                                    .formatted(port, shop.tester, shop.testerPassword))
                    .succeeds();

            TestService.API.awaitVerdict(shop.tag, "GOOD");
            assertThat(ProcessHandle.of(edge.pid())
                            .orElseThrow()
                            .info()
                            .arguments()
                            .orElseThrow())
                    .contains("@" + home.resolve("jvm/edge.options"));
            edge.close();
            assertThat(unit).contains("SuccessExitStatus=" + edge.exitStatus());
        }
    }
}
