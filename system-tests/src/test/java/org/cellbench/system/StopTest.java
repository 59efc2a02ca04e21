package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.cellbench.service.testing.TestService.API;

import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.edge.EdgeAgent;
import org.cellbench.edge.EdgeSettings;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.Topic;
import org.cellbench.service.CellbenchService;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Ports;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Board;
import org.cellbench.simulator.VirtualTester;
import org.cellbench.system.FaultyLink.State;
import org.cellbench.system.ScriptedTester.Detail;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The service, a real edge agent and a tester, with a link on either side of the agent that can fail. */
class StopTest {
    private static final BatterySpec FLAT = BatterySpec.sound(Chemistry.FLOODED, 6, 60, 0.2);
    /** More than the edge agent needs to make up its mind. */
    private static final int STATUSES_TO_DECIDE = 8;

    private final Workshop shop = new Workshop();
    private final String route = "/testers/" + shop.tester + "/commands";
    private final int mqttPort = Ports.free();

    @TempDir
    Path scratch;

    private FaultyLink wifi;
    private FaultyLink uplink;
    private EdgeAgent edge;
    /** Of its first channel, whether or not that arrived. */
    private volatile JsonNode firmwareSaid;

    @BeforeEach
    void link() throws Exception {
        wifi = new FaultyLink(mqttPort);
        uplink = new FaultyLink(URI.create(API.url()).getPort());
        startEdge("spool");
    }

    @AfterEach
    void unlink() throws Exception {
        edge.close();
        wifi.close();
        uplink.close();
    }

    private void startEdge(String spool) throws Exception {
        edge = EdgeAgent.start(new EdgeSettings(
                scratch.resolve(spool),
                URI.create("http://127.0.0.1:" + uplink.port()),
                shop.edge.token(),
                new EdgeSettings.Listen("127.0.0.1", mqttPort)));
    }

    private static void until(Callable<Boolean> condition) {
        await().atMost(Api.TIMEOUT).until(condition);
    }

    private JsonNode shown() {
        return API.get("/testers/" + shop.tester).json();
    }

    private void awaitPhase(int channel, String phase) {
        await().atMost(Api.TIMEOUT)
                .untilAsserted(() -> assertThat(
                                shown().at("/channels/" + channel + "/phase").asString())
                        .isEqualTo(phase));
    }

    private ScriptedTester online(Detail detail, boolean running) throws Exception {
        ScriptedTester tester = new ScriptedTester(detail);
        if (running) {
            tester.begin();
        }
        reconnect(tester);
        awaitPhase(0, running ? "monitor" : "idle");
        return tester;
    }

    private void reconnect(ScriptedTester tester) throws Exception {
        wifi.become(State.SOUND);
        tester.connect(shop.login(wifi.port()));
    }

    private VirtualTester firmware() throws Exception {
        VirtualTester tester = VirtualTester.powerUp(
                shop.login(wifi.port()), Board.REFERENCE, tag -> Optional.of(FLAT), (topic, payload) -> {
                    if (topic == Topic.STATUS) {
                        // A status leaves out its empty fields, so this tree is not strict.
                        firmwareSaid = JsonMapper.shared().readTree(payload).at("/channels/0");
                    }
                });
        awaitPhase(0, "idle");
        return tester;
    }

    private void monitorByButton(VirtualTester tester, int channel) {
        until(() ->
                tester.startLocally(channel, Procedure.MONITOR, shop.tag, Params.NONE.with(Params.DURATION_S, 600)));
    }

    private String press(int channel) {
        JsonNode stop =
                API.post(route, Map.of("type", "stop", "channel", channel)).json();
        assertThat(stop.path("stateText").asString()).contains("Stopping, not yet confirmed", "own button");
        return stop.path("id").asString();
    }

    /** Returns once the edge agent has it. */
    private String pressUntilRelayed(int channel) {
        String id = press(channel);
        awaitRelayed(id);
        return id;
    }

    private static void awaitRelayed(String id) {
        until(() -> TestService.CONTEXT
                .getBean(JdbcClient.class)
                .sql("SELECT relayed_at IS NOT NULL FROM command WHERE id = ?")
                .param(id)
                .query(Boolean.class)
                .single());
    }

    private String state(String id) {
        return API.get(route + "/" + id).json().path("state").asString();
    }

    private void awaitState(String id, String state) {
        await().atMost(Api.TIMEOUT).untilAsserted(() -> assertThat(state(id)).isEqualTo(state));
    }

    @ParameterizedTest
    @CsvSource({"CUT,NAME_AND_AGE", "SWALLOWING,NAME_AND_AGE", "CUT,NAME", "CUT,PHASE"})
    void aStopOutlastsADroppedLink(State fault, Detail detail) throws Exception {
        try (ScriptedTester tester = online(detail, true)) {
            wifi.become(fault);
            until(() -> fault != State.CUT || !shown().path("online").asBoolean());
            String id = pressUntilRelayed(0);
            assertThat(state(id)).isEqualTo("stopping");
            assertThat(shown().path("stoppingChannels").toString()).isEqualTo("[0]");
            reconnect(tester);

            awaitState(id, "confirmed");
            assertThat(tester.stopped).containsExactly("1/1");
            assertThat(shown().path("stoppingChannels")).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({"NAME_AND_AGE,false", "NAME_AND_AGE,true", "NAME,false", "PHASE,false", "PHASE,true"})
    void aLaterRunIsSparedThoughItsTesterWouldStopAnything(Detail detail, boolean reboots) throws Exception {
        try (ScriptedTester tester = online(detail, true)) {
            wifi.become(State.SWALLOWING);
            String id = pressUntilRelayed(0);
            tester.end();
            if (reboots) {
                tester.reboot();
            }
            tester.begin();
            reconnect(tester);

            awaitState(id, "ended");
            tester.awaitStatuses(STATUSES_TO_DECIDE);
            assertThat(tester.commandTypes).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({"NAME_AND_AGE,false", "NAME_AND_AGE,true", "PHASE,false"})
    void aRunThatTheServiceHadNotHeardOfIsStopped(Detail detail, boolean reboots) throws Exception {
        try (ScriptedTester tester = online(detail, false)) {
            tester.disconnect();
            if (reboots) {
                tester.reboot();
            }
            tester.haveBegunEarlier();
            String id = pressUntilRelayed(0);
            reconnect(tester);

            awaitState(id, "confirmed");
            assertThat(tester.stopped).hasSize(1);
        }
    }

    @Test
    void anEdgeAgentThatRestartsStillDeliversItWhileTheServiceIsAway() throws Exception {
        try (ScriptedTester tester = online(Detail.NAME_AND_AGE, true)) {
            tester.disconnect();
            String id = pressUntilRelayed(0);
            uplink.become(State.CUT);
            edge.close();
            startEdge("spool");
            reconnect(tester);

            until(() -> tester.stopped.equals(List.of("1/1")));
            assertThat(state(id)).isEqualTo("stopping");
            uplink.become(State.SOUND);
            awaitState(id, "confirmed");
        }
    }

    @Test
    void anEdgeAgentThatHasLostItsSpoolIsOfferedItAgain() throws Exception {
        try (ScriptedTester tester = online(Detail.NAME_AND_AGE, true)) {
            tester.disconnect();
            String id = pressUntilRelayed(0);
            edge.close();
            startEdge("another spool");
            reconnect(tester);

            awaitState(id, "confirmed");
            assertThat(tester.stopped).containsExactly("1/1");
        }
    }

    @Test
    void aStopWaitsAtTheServiceHoweverLongTheUplinkIsDown() throws Exception {
        try (ScriptedTester tester = online(Detail.NAME_AND_AGE, true)) {
            uplink.become(State.CUT);
            String id = press(0);
            TestService.sql(
                    "UPDATE command SET issued_at = issued_at - interval '2 days', expires_at = expires_at - interval '2 days' WHERE id = ?",
                    id);
            uplink.become(State.SOUND);

            awaitState(id, "confirmed");
            assertThat(tester.stopped).containsExactly("1/1");
        }
    }

    @Test
    void aStopOutlivesTheReplicaThatTookIt() throws Exception {
        Map<String, String> settings = new HashMap<>(TestService.DATABASE.springSettings());
        settings.put("server.port", "0");
        try (ScriptedTester tester = online(Detail.NAME_AND_AGE, true)) {
            String id;
            try (var replica = CellbenchService.start(settings)) {
                uplink.become(State.CUT);
                Api there = new Api(
                        "http://127.0.0.1:" + replica.getEnvironment().getProperty("local.server.port"), API.token());
                id = there.post(route, "{'type':'stop'}").json().path("id").asString();
            }
            uplink.become(State.SOUND);

            awaitState(id, "confirmed");
            assertThat(tester.stopped).containsExactly("1/1");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"CUT", "STALLED"})
    void aStopThatTheUplinkHeldUpSparesALaterRun(State fault) throws Exception {
        try (ScriptedTester tester = online(Detail.NAME_AND_AGE, true)) {
            uplink.become(fault);
            String id = press(0);
            tester.end();
            tester.awaitStatuses(3);
            tester.begin();
            tester.awaitStatuses(3);
            uplink.become(State.SOUND);

            awaitState(id, "ended");
            tester.awaitStatuses(STATUSES_TO_DECIDE);
            assertThat(tester.commandTypes).isEmpty();
        }
    }

    @Test
    void aStopThatRacesAStartEndsItsRunThoughTheFirstOfferIsLost() throws Exception {
        API.register(shop.tag, shop.site);
        try (ScriptedTester tester = online(Detail.NAME_AND_AGE, false)) {
            tester.deafToStops = true;
            wifi.become(State.STALLED);
            String start = API.post(route, Map.of("type", "start", "procedure", "load_test", "battery", shop.tag))
                    .json()
                    .path("id")
                    .asString();
            awaitRelayed(start);
            String id = pressUntilRelayed(0);
            wifi.become(State.SOUND);
            until(() -> tester.commandTypes.contains("stop"));
            tester.deafToStops = false;

            awaitState(id, "confirmed");
            assertThat(tester.stopped).containsExactly("1/1");
            assertThat(tester.commandTypes).containsOnlyOnce("start");
        }
    }

    @Test
    void aStartRightAfterALostStopIsSpared() throws Exception {
        API.register(shop.tag, shop.site);
        try (ScriptedTester tester = online(Detail.NAME_AND_AGE, false)) {
            tester.deafToStops = true;
            String id = pressUntilRelayed(0);
            API.post(route, Map.of("type", "start", "procedure", "load_test", "battery", shop.tag))
                    .json();

            until(tester::isRunning);
            awaitState(id, "ended");
            tester.awaitStatuses(STATUSES_TO_DECIDE);
            assertThat(tester.commandTypes).containsExactly("stop", "start");
        }
    }

    /** A status answers only the latest command, so the other stops end by their runs' ending. */
    @Test
    void theFirmwareIsStoppedOnEachChannelThatWasPressedAndNoOther() throws Exception {
        try (VirtualTester tester = firmware()) {
            IntStream.range(0, 3).forEach(channel -> monitorByButton(tester, channel));
            awaitPhase(2, "monitor");
            wifi.become(State.CUT);
            List<String> ids = List.of(pressUntilRelayed(0), pressUntilRelayed(2));
            assertThat(shown().path("stoppingChannels").toString()).isEqualTo("[0,2]");
            wifi.become(State.SOUND);

            until(() -> shown().path("stoppingChannels").isEmpty());
            assertThat(ids).extracting(this::state).contains("confirmed").doesNotContain("stopping");
            // The firmware accepts a stop at once and ends the run at its next step, so one status may show both.
            awaitPhase(0, "idle");
            awaitPhase(2, "idle");
            assertThat(shown().path("channels")
                            .valueStream()
                            .limit(3)
                            .map(each -> each.path("phase").asString()))
                    .containsExactly("idle", "monitor", "idle");
        }
    }

    /** The stop is already in the link, where the edge agent cannot take it back. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theFirmwareItselfSparesALaterRun(boolean reboots) throws Exception {
        try (VirtualTester tester = firmware()) {
            wifi.become(State.STALLED);
            String id = pressUntilRelayed(0);
            if (reboots) {
                tester.reset();
            }
            monitorByButton(tester, 0);
            wifi.become(State.SOUND);

            until(() ->
                    API.get(route + "/" + id).json().path("reply").asString("").equals("expired"));
            awaitState(id, "ended");
            awaitPhase(0, "monitor");
        }
    }

    @Test
    void theFirmwareIsStoppedAfterARebootThatTheServiceHadNotHeardOf() throws Exception {
        try (VirtualTester tester = firmware()) {
            uplink.become(State.CUT);
            tester.reset();
            monitorByButton(tester, 0);
            until(() -> firmwareSaid.at("/run/t_ms").asInt(0) >= 900);
            String id = press(0);
            uplink.become(State.SOUND);

            awaitState(id, "confirmed");
            awaitPhase(0, "idle");
        }
    }

    @Test
    void aServiceThatWentOnToItsNextStepMeanwhileIsStopped() throws Exception {
        try (VirtualTester tester = firmware()) {
            assertThat(tester.startLocally(
                            0, Procedure.LOAD_TEST, shop.tag, FLAT.params().with(Params.SERVICE, true)))
                    .isTrue();
            await().atMost(Api.TIMEOUT)
                    .untilAsserted(() -> assertThat(
                                    shown().at("/channels/0/serviceStep").isNumber())
                            .isTrue());
            wifi.become(State.SWALLOWING);
            String id = pressUntilRelayed(0);
            until(() -> firmwareSaid.at("/run/name").asString("").equals("2"));
            wifi.become(State.CUT);
            wifi.become(State.SOUND);

            awaitState(id, "confirmed");
            API.register(shop.tag, shop.site);
            await().atMost(Api.TIMEOUT)
                    .untilAsserted(() -> assertThat(API.items("/batteries/" + shop.tag + "/runs"))
                            .extracting(run -> run.path("procedure").asString("") + " "
                                    + run.path("outcome").asString(""))
                            .containsExactly("charge stopped", "load_test refused"));
        }
    }

    @Test
    void thePagesSayThatItIsNotConfirmedUntilItIs() throws Exception {
        try (Browser browser = Browser.onTestService();
                VirtualTester tester = firmware()) {
            monitorByButton(tester, 1);
            awaitPhase(1, "monitor");
            String bench = "/bench/" + shop.tester + "?channel=1";
            browser.open(bench);
            browser.click("#open-run a");
            browser.awaitText("h1", shop.tag);
            String run = browser.path();
            wifi.become(State.CUT);
            browser.awaitText("main", "is not reporting");
            assertThat(browser.isInView("#stop-note")).isFalse();
            browser.click("#stop");
            browser.awaitText("#stop-note", "Stopping, not yet confirmed");

            for (int widthPx : List.of(1280, 360)) {
                browser.resize(widthPx, 800);
                browser.open("/bench?site=" + shop.site);
                browser.awaitText("#board", "Stopping, not yet confirmed");
                browser.assertSound("stopping-board");
                browser.open(run);
                browser.awaitText("#stop-note", "own button");
                browser.assertSound("stopping-run");
                browser.open(bench);
                browser.awaitText("#stop-note", "own button");
                browser.assertSound("stopping-bench");
            }

            wifi.become(State.SOUND);
            browser.awaitText("#phase", "Ready");
            browser.retrying(() -> assertThat(browser.isInView("#stop-note")).isFalse());
            assertThat(browser.consoleErrors()).isEmpty();
        }
    }
}
