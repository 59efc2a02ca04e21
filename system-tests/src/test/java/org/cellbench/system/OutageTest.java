package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.protocol.Procedure;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Board;
import org.cellbench.simulator.Condition;
import org.cellbench.simulator.MqttLogin;
import org.cellbench.simulator.Playback;
import org.cellbench.simulator.Simulation;
import org.cellbench.simulator.VirtualTester;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** `serve` and `edge` as processes, each killed in turn. */
class OutageTest {
    private static final BatterySpec HEALTHY = Condition.HEALTHY.battery(Chemistry.FLOODED, 60, 500);
    private static final BatterySpec WORN = Condition.AGED.battery(Chemistry.FLOODED, 60, 500);

    @TempDir
    Path scratch;

    private final Deque<AutoCloseable> started = new ArrayDeque<>();

    @AfterEach
    void stopAll() throws Exception {
        for (AutoCloseable each : started) {
            each.close();
        }
    }

    private Program start(Object... arguments) throws IOException {
        Program program = Program.cellbench(scratch, arguments);
        started.push(program);
        return program.awaitReady();
    }

    private static void sendWholeTest(MqttLogin login, String tag, long seed) throws Exception {
        Playback.send(
                login,
                Simulation.of(Procedure.LOAD_TEST, WORN, tag, WORN.params(), Instant.now(), seed)
                        .messages());
    }

    @Test
    void resultsAppearWhenTheServiceReturnsWhateverWasKilled() throws Exception {
        int httpPort = Program.freePort();
        int mqttPort = Program.freePort();
        Path data = scratch.resolve("data root/workshop");
        Program service = start("serve", "--http-port", httpPort);
        Program edge = start("edge", "--mqtt-port", mqttPort);
        Api api = Program.api(data);
        JsonNode access = Program.access(data);
        MqttLogin login = new MqttLogin(
                "127.0.0.1", mqttPort, "tester-1", access.at("/mqtt/password").asString());
        assertThat(api.items("/batteries")).isEmpty();
        Stream.of("LIVE", "UNSEEN", "NO-DATABASE").forEach(tag -> api.register(tag, "workshop"));

        Browser browser = new Browser(api.url());
        started.push(browser);
        started.push(VirtualTester.powerUp(login, Board.REFERENCE, tag -> Optional.of(HEALTHY)));
        browser.open("/bench/tester-1?tag=LIVE");
        browser.signIn("admin", access.path("password").asString());
        browser.click("#clamped");
        browser.click("#start");
        browser.awaitText(".phase", "Under load");

        // The service dies in mid-load, and leaves its PostgreSQL running.
        service.kill();
        try {
            browser.awaitText("main", "The service is not answering");
            browser.click("#stop");
            browser.awaitText("#stop-bar", "Stop could not be sent");
            browser.screenshot("service-away");

            // A whole test comes and goes meanwhile, and the edge agent is killed the moment it has acknowledged it.
            sendWholeTest(login, "UNSEEN", 1);
            edge.kill();
            start("edge", "--mqtt-port", mqttPort, "--service", api.url());
        } finally {
            start("serve", "--http-port", httpPort);
        }

        assertThat(Program.access(data)).isEqualTo(access);
        assertThat(api.awaitVerdict("UNSEEN", "REPLACE").path("sampleCount").asInt())
                .isEqualTo(211);
        assertThat(api.awaitVerdict("LIVE", "GOOD").path("sampleCount").asInt()).isEqualTo(211);
        browser.awaitText("#verdict", "GOOD");
        assertThat(browser.text("main")).doesNotContain("not answering");

        long postgres = Long.parseLong(
                Files.readAllLines(data.resolve("postgres/data/postmaster.pid")).get(0));
        ProcessHandle.of(postgres).orElseThrow().destroyForcibly();
        sendWholeTest(login, "NO-DATABASE", 2);
        assertThat(api.awaitVerdict("NO-DATABASE", "REPLACE")
                        .path("sampleCount")
                        .asInt())
                .isEqualTo(211);
    }
}
