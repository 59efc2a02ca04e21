package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.Workshop;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** `cellbench edge --classic` as a process, a scripted tester on a pseudo-terminal, and the real service. */
class ClassicSerialTest {
    private final Workshop shop = new Workshop();
    private final Api api = TestService.API;

    @TempDir
    Path scratch;

    /** Talks as the old firmware is described: chatter, cut lines, and the last run's status first. */
    private static final class OldFirmware implements AutoCloseable {
        final PseudoTerminal port;
        private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
        volatile boolean welded;
        private long orderedNanos;
        private int ticks;

        @SuppressWarnings("FutureReturnValueIgnored") // It runs until close().
        OldFirmware(Path link) throws IOException {
            port = new PseudoTerminal(link);
            port.say("ets Jun  8 2016 00:22:57\r\n\r\nrst:0x1 (POWERON_RESET),boot:0x13\r\n\u00ff\u00fe\n");
            clock.scheduleAtFixedRate(this::tick, 0, 100, TimeUnit.MILLISECONDS);
        }

        private void tick() {
            try {
                String heard = port.heard();
                orderedNanos = heard.endsWith("7") || heard.endsWith("9") ? orderedNanos : System.nanoTime();
                double seconds = (System.nanoTime() - orderedNanos) / 1e9;
                boolean charging = heard.endsWith("9");
                boolean loaded = heard.endsWith("7") && seconds > 0.5 && seconds <= 15.7;
                double volts = welded ? 11.3 : loaded ? 11.6 - seconds * 0.02 : seconds > 15 ? 12.1 : 12.7;
                if (++ticks % 7 == 0) {
                    port.say("Iniciando verificação\nCorrente: 0.000000, Tensao: 1");
                }
                port.say(String.format(
                        Locale.ROOT, "Corrente: %f, Tensao: %f, Temperatura: 24.800000\n", charging ? 4.0 : 0, volts));
                if (charging || heard.endsWith("7")) {
                    port.say((charging ? 80 : seconds < 1 ? 30 : loaded ? 50 : 40) + " 0.000000 11.3 24.8 \n");
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public void close() throws InterruptedException {
            clock.shutdownNow();
            port.close();
        }
    }

    private Program startEdge(Path link) throws IOException {
        Path token = Files.writeString(scratch.resolve("token"), shop.edge.token());
        return Program.cellbench(
                        scratch,
                        "edge",
                        "--service",
                        api.url(),
                        "--token-file",
                        token,
                        "--mqtt-port",
                        0,
                        "--classic",
                        shop.tester + "=" + link)
                .awaitReady();
    }

    private void awaitOnline(boolean online) {
        await().atMost(Api.TIMEOUT)
                .until(() ->
                        api.get("/testers/" + shop.tester).json().path("online").asBoolean() == online);
    }

    private void start(String procedure, String tag) {
        api.register(tag, shop.site);
        awaitOnline(true);
        api.post(
                        "/testers/" + shop.tester + "/commands",
                        Map.of("type", "start", "procedure", procedure, "battery", tag))
                .json();
    }

    @Test
    void aLoadTestIsJudgedLikeAnyOther() throws Exception {
        Path link = scratch.resolve("classic-port");
        try (Program edge = startEdge(link);
                OldFirmware firmware = new OldFirmware(link)) {
            start("load_test", shop.tag);
            JsonNode run = api.awaitVerdict(shop.tag, "GOOD");

            assertThat(firmware.port.heard()).isEqualTo("7");
            assertThat(run.at("/result/loadAmps").asDouble()).isCloseTo(137, within(1.0));
            assertThat(run.at("/result/reasonCodes").toString()).contains("CURRENT_CALCULATED", "NOT_CALIBRATED");
            assertThat(edge.errors()).contains("is the tester plugged in?").doesNotContain("Exception");
        }
    }

    private void awaitPhase(String phase) {
        await().atMost(Api.TIMEOUT)
                .untilAsserted(() -> assertThat(api.get("/testers/" + shop.tester)
                                .json()
                                .at("/channels/0/phase")
                                .asString(""))
                        .isEqualTo(phase));
    }

    @Test
    void anEdgeAgentKilledUnderLoadFindsTheWeldAndKeepsTheAlarmWhenKilledAgain() throws Exception {
        Path link = scratch.resolve("classic-port");
        try (OldFirmware firmware = new OldFirmware(link)) {
            try (Program edge = startEdge(link)) {
                start("load_test", shop.tag);
                awaitPhase("load");
                firmware.welded = true;
                edge.kill();
            }
            try (Program edge = startEdge(link)) {
                awaitPhase("alarm");
                assertThat(firmware.port.heard()).startsWith("710");
                edge.kill();
            }
            // A voltage that has come back is no sign that the relay is sound.
            firmware.welded = false;
            shop.status(0, "{'online':false}");
            try (Program edge = startEdge(link)) {
                awaitOnline(true);
                assertThat(api.post(
                                        "/testers/" + shop.tester + "/commands",
                                        Map.of("type", "start", "procedure", "charge", "battery", shop.tag))
                                .problem(409))
                        .contains("alarm");
                assertThat(edge.errors()).doesNotContain("Exception");
            }
        }
    }

    @Test
    void aStopPressedWhileTheEdgeAgentIsDeadIsUnconfirmedUntilTheChargeIsOff() throws Exception {
        Path link = scratch.resolve("classic-port");
        String commands = "/testers/" + shop.tester + "/commands";
        try (OldFirmware firmware = new OldFirmware(link)) {
            try (Program edge = startEdge(link)) {
                start("charge", shop.tag);
                awaitPhase("charging");
                edge.kill();
            }
            String stop = commands + "/"
                    + api.post(commands, "{'type':'stop'}").json().path("id").asString();
            assertThat(api.get(stop).json().path("state").asString()).isEqualTo("stopping");

            try (Program edge = startEdge(link)) {
                await().atMost(Api.TIMEOUT)
                        .until(() -> firmware.port.heard().startsWith("910")
                                && api.get(stop).json().path("state").asString().equals("ended"));
                assertThat(edge.errors()).doesNotContain("Exception");
            }
        }
    }

    @Test
    void unpluggingEndsAChargeAndSoDoesStoppingTheEdgeAgent() throws Exception {
        Path link = scratch.resolve("classic-port");
        try (Program edge = startEdge(link)) {
            try (OldFirmware firmware = new OldFirmware(link)) {
                start("charge", shop.tag);
                await().atMost(Api.TIMEOUT).until(() -> firmware.port.heard().equals("9"));
            }
            await().atMost(Api.TIMEOUT)
                    .untilAsserted(() -> assertThat(
                                    api.onlyRun(shop.tag).path("reason").asString(""))
                            .isEqualTo("link_lost"));
            awaitOnline(false);

            try (OldFirmware firmware = new OldFirmware(link)) {
                start("charge", shop.tag + "-next");
                await().atMost(Api.TIMEOUT).until(() -> firmware.port.heard().equals("109"));
                edge.close();
                await().atMost(Api.TIMEOUT).until(() -> firmware.port.heard().equals("10910"));
            }
        }
    }
}
