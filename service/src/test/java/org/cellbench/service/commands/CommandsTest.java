package org.cellbench.service.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;
import static org.cellbench.service.testing.TestService.API;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.Uplink;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Simulation;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class CommandsTest {
    private final Workshop shop = new Workshop();
    private final String route = "/testers/" + shop.tester + "/commands";
    private final Map<String, String> start = Map.of("type", "start", "procedure", "load_test", "battery", shop.tag);

    @BeforeEach
    void register() {
        API.register(shop.tag, shop.site);
    }

    private void report(long ageMs, String phase, String more) {
        shop.status(
                ageMs,
                "{'boot':'b','uptime_ms':100000,'channels':[{'channel':0,'phase':'" + phase + "'}]" + more + "}");
    }

    private List<JsonNode> poll(String... handled) {
        return answerTo(new Uplink.CommandPoll(List.of(handled), true));
    }

    private List<JsonNode> answerTo(Object poll) {
        return shop.edge
                .post("/edge/commands", poll)
                .json()
                .path("commands")
                .valueStream()
                .map(each -> Api.JSON.readTree(each.path("json").asString()))
                .toList();
    }

    private String stop() {
        return API.post(route, "{'type':'stop'}").json().path("id").asString();
    }

    @Test
    void aStartCarriesTheRatingAndExpiresOnTheTestersOwnClock() {
        report(0, "idle", "");
        var waiting = CompletableFuture.supplyAsync(this::poll);
        String id = API.post(route, start).json().path("id").asString();

        JsonNode command = waiting.join().get(0);
        assertThat(command.path("boot").asString()).isEqualTo("b");
        assertThat(command.path("expires_uptime_ms").asLong()).isBetween(105_000L, 113_000L);
        assertThat(command.at("/params/rated_mah").asInt()).isEqualTo(60_000);

        report(0, "rest", ",'reply':{'command':'" + id + "','result':'accepted'}");
        assertThat(API.get(route + "/" + id).json().path("reply").asString()).isEqualTo("accepted");
    }

    private static void expire(String id) {
        TestService.sql("UPDATE command SET expires_at = now() - interval '1 minute' WHERE id = ?", id);
    }

    @Test
    void aCommandIsOfferedUntilItIsHandledAndOnlyAStopOutlivesItsSeconds() {
        report(0, "idle", "");
        String first = stop();
        String second = API.post(route, start).json().path("id").asString();
        String third =
                API.post(route, "{'type':'stop','channel':1}").json().path("id").asString();
        assertThat(poll()).extracting(each -> each.path("id").asString()).containsExactly(first, second, third);

        expire(second);
        expire(third);
        assertThat(poll(first)).extracting(each -> each.path("id").asString()).containsExactly(third);
    }

    @Test
    void aStopWithdrawsAStartThatNoEdgeAgentHasTaken() {
        report(0, "idle", "");
        String started = API.post(route, start).json().path("id").asString();
        String stopped = stop();

        assertThat(poll()).singleElement().satisfies(command -> {
            assertThat(command.path("id").asString()).isEqualTo(stopped);
            assertThat(command.path("started_by").asString()).isEqualTo(started);
        });
    }

    /** It passes on whatever it is given, so it gets an old stop only while its run is in sight. */
    @Test
    void anEdgeAgentOfTheFirstReleaseIsOfferedAStopAgainButNeverForALaterRun() {
        String status =
                "{'boot':'b','uptime_ms':%d,'channels':[{'channel':0,'phase':'bulk','run':{'name':'%d','t_ms':%d}},"
                        + "{'channel':1,'phase':'bulk','run':{'name':'2'}}]}";
        shop.status(0, status.formatted(100_000, 1, 50_000));
        String overtaken = stop();
        String due =
                API.post(route, "{'type':'stop','channel':1}").json().path("id").asString();
        TestService.sql(
                "UPDATE command SET issued_at = issued_at - interval '1 hour' WHERE tester_id = ?", shop.tester);
        expire(overtaken);
        expire(due);

        var offered = CompletableFuture.supplyAsync(() -> answerTo("{'handled':[]}"));
        await().atMost(Api.TIMEOUT).until(() -> {
            shop.status(0, status.formatted(3_700_000, 3, 1_000));
            return offered.isDone();
        });

        assertThat(offered.join())
                .extracting(each -> each.path("id").asString())
                .containsExactly(due);
        assertThat(API.get(route + "/" + overtaken).json().path("state").asString())
                .isEqualTo("ended");
        assertThat(API.get(route + "/" + due).json().path("state").asString()).isEqualTo("stopping");
    }

    /** Such an agent's status of a classic tester names no run, so only the stored runs tell one from the next. */
    @Test
    void theStoredRunsDecideWhereSuchAnAgentsStatusNamesNone() {
        String status =
                "{'boot':'b','uptime_ms':%d,'channels':[{'channel':0,'phase':'%s'},{'channel':1,'phase':'charging'}]}";
        shop.status(0, status.formatted(100_000, "idle"));
        String started = API.post(route, start).json().path("id").asString();
        shop.send(
                shop.start(1, "1", "charge", ",'command':'" + started + "'"),
                shop.start(2, "2", "charge", ",'channel':1"));
        shop.status(0, status.formatted(100_001, "charging"));
        String due = stop();
        String overtaken =
                API.post(route, "{'type':'stop','channel':1}").json().path("id").asString();
        shop.send(
                shop.message(3, "2", "'type':'end','outcome':'completed'"),
                shop.start(4, "3", "charge", ",'channel':1"));
        expire(due);
        expire(overtaken);

        var offered = CompletableFuture.supplyAsync(() -> answerTo("{'handled':[]}"));
        var later = new Uplink.HeldStatus(
                shop.tester, 0, status.formatted(200_000, "charging").replace('\'', '"'));
        await().atMost(Api.TIMEOUT).until(() -> {
            shop.edge.post("/edge/heartbeat", new Uplink.Heartbeat(List.of(later), 0, 0, false));
            return offered.isDone();
        });

        assertThat(offered.join())
                .extracting(each -> each.path("id").asString())
                .containsExactly(due);
    }

    @Test
    void aTesterThatIsNotReadyGetsNoStartButStillGetsAStop() {
        assertThat(API.post(route, start).problem(409)).contains("offline");
        report(0, "cooldown", "");
        assertThat(API.post(route, start).problem(409)).contains("cooling down");
        report(60_000, "idle", "");
        assertThat(API.post(route, start).problem(409)).contains("offline");

        String id = stop();
        assertThat(poll()).extracting(each -> each.path("id").asString()).containsExactly(id);
    }

    @Test
    void aUnitTypedIntoTheStartFormIsConvertedOrRefused() {
        shop.status(0, "{'boot':'b','uptime_ms':1,'channels':[{'channel':0,'phase':'idle','offers':['monitor']}]}");
        Session ana = TestUser.of(API, "technician", shop.site).session();
        Function<String, String> monitorFor = time -> ana.post(
                        "/bench/" + shop.tester + "/start",
                        Map.of("job", "monitor", "tag", shop.tag, "clamped", "true", "minutes", time))
                .body();

        assertThat(monitorFor.apply("90 V")).contains("has the wrong unit", "value=\"90 V\"");
        shop.status(0, "{'boot':'b','uptime_ms':2,'channels':[{'channel':0,'phase':'idle','offers':['monitor']}]}");
        assertThat(monitorFor.apply("90 s")).doesNotContain("has the wrong unit");
        assertThat(poll())
                .extracting(each -> each.at("/params/duration_s").asInt())
                .containsExactly(90);
    }

    @Test
    void aLithiumBatteryIsNeverLoaded() {
        report(0, "idle", "");
        API.post(
                        "/batteries",
                        Map.of(
                                "tag",
                                shop.tag + "-li",
                                "site",
                                shop.site,
                                "chemistry",
                                "lifepo4",
                                "cells",
                                4,
                                "ratedAh",
                                60))
                .json();

        assertThat(API.post(route, Map.of("type", "start", "procedure", "load_test", "battery", shop.tag + "-li"))
                        .problem(409))
                .contains("12 V lead-acid");
    }

    @Test
    void aCapacityTestCarriesATableFromTheBatterysOwnDischarge() {
        BatterySpec battery = BatterySpec.sound(Chemistry.FLOODED, 6, 10, 1);
        shop.send(Workshop.asText(Simulation.of(
                Procedure.CAPACITY_TEST,
                battery,
                shop.tag,
                battery.params().with(Params.CURRENT_MA, 20_000),
                Instant.now(),
                1)));
        shop.status(
                0, "{'boot':'b','uptime_ms':1,'channels':[{'channel':2,'phase':'idle','offers':['capacity_test']}]}");
        assertThat(API.post(route, Map.of("type", "start", "procedure", "charge", "battery", shop.tag, "channel", 2))
                        .problem(409))
                .contains("does not offer charge");

        API.post(
                        route,
                        Map.of(
                                "type",
                                "start",
                                "procedure",
                                "capacity_test",
                                "battery",
                                shop.tag,
                                "channel",
                                2,
                                "amps",
                                12.5))
                .json();
        JsonNode params = poll().get(0).path("params");

        assertThat(params.path("current_ma").asInt()).isEqualTo(12_500);
        assertThat(params.at("/charge_left/mv/0").asInt())
                .isEqualTo(params.path("cutoff_mv").asInt())
                .isEqualTo(10_500);
        assertThat(params.at("/charge_left/ma/0").asInt()).isCloseTo(20_000, within(20));
        assertThat(params.at("/charge_left/mah/0/23").asDouble() / 1000)
                .isCloseTo(API.onlyRun(shop.tag).at("/totals/dischargedAh").asDouble(), within(0.1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'type':'adjust','amps':31                           | 400 | from 0.4 to 30
            'type':'adjust','amps':5,'channel':1                | 409 | no channel 1
            'type':'reference','point':'low','value':0          | 409 | not waiting
            'type':'start','procedure':'boil'                   | 400 | one of load_test, service
            'type':'start','procedure':'calibration'            | 400 | voltage or current
            'type':'start','procedure':'charge','amps':-4       | 400 | current in amps
            """)
    void aCommandThatCannotWorkIsRefusedWithItsCause(String fields, int status, String cause) {
        shop.status(
                0,
                "{'boot':'b','uptime_ms':1,'channels':[{'channel':0,'phase':'discharge','run':{'name':'1','set_ma':5000,'lowest_ma':400,'highest_ma':30000}}]}");

        assertThat(API.post(route, "{" + fields + "}").problem(status)).contains(cause);
    }

    @Test
    void theBacklogOfAnEdgeAgentIsShown() {
        report(0, "idle", "");

        assertThat(API.allItems("/edges"))
                .filteredOn(edge -> edge.path("site").asString().equals(shop.site))
                .singleElement()
                .matches(edge -> edge.path("online").asBoolean()
                        && edge.path("backlogMessages").asInt() == 7);
    }
}
