package org.cellbench.service.results.cranking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.LoadTestSender.FIRST_METHOD;
import static org.cellbench.service.testing.LoadTestSender.asIfJudgedByTheFirstMethod;
import static org.cellbench.service.testing.LoadTestSender.steadyLoad;
import static org.cellbench.service.testing.TestService.API;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.cellbench.protocol.Quantity;
import org.cellbench.protocol.Uplink;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.LoadTestSender;
import org.cellbench.service.testing.TestFleet;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.Workshop;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Load tests as any make of tester would send them, and what the service makes of them. */
class LoadTestVerdictTest {
    private final TestFleet fleet = new TestFleet();
    private final Workshop shop = fleet.shop;
    private final LoadTestSender loadTests = new LoadTestSender(shop);

    /** Returns the params that the tester is sent. */
    private JsonNode start(String procedure, String tag) {
        API.post(
                        "/testers/" + shop.tester + "/commands",
                        Map.of("type", "start", "procedure", procedure, "battery", tag))
                .json();
        JsonNode offered = shop.edge
                .post("/edge/commands", new Uplink.CommandPoll(List.of()))
                .json();
        return Api.JSON.readTree(offered.at("/commands/0/json").asString()).path("params");
    }

    @Test
    void aClockThatRunsBackIsBlamedAndNotTheClamp() {
        List<long[]> rows = steadyLoad(12_700, 11_000, 130);
        rows.subList(100, rows.size()).forEach(row -> row[0] -= 5_000);

        JsonNode result = loadTests.judged(fleet.add("clock"), rows).path("result");

        assertThat(result.path("verdict").asString()).isEqualTo("INVALID");
        assertThat(result.path("reasons").toString()).contains("tester’s clock").doesNotContain("clamp");
    }

    @Test
    void aRestVoltageIsReadByChemistryAndCellsForTheNextTestToo() {
        String full = fleet.add("6v", Map.of("cells", 3));
        String low = fleet.add("24v", Map.of("cells", 12));
        String agm = fleet.add("agm", Map.of("chemistry", "agm"));

        assertThat(loadTests
                        .judged(full, steadyLoad(6_350, 5_200, 250))
                        .at("/result/verdict")
                        .asString())
                .isEqualTo("GOOD");
        assertThat(loadTests
                        .judged(low, steadyLoad(25_000, 20_400, 250))
                        .at("/result/verdict")
                        .asString())
                .isEqualTo("GOOD");
        assertThat(loadTests
                        .judged(agm, steadyLoad(12_700, 10_400, 250))
                        .at("/result/verdict")
                        .asString())
                .isEqualTo("GOOD");
        assertThat(List.of(full, low, agm))
                .map(tag -> Math.round(Duration.between(
                                        Instant.now(),
                                        Instant.parse(fleet.standing(tag)
                                                .path("dueAt")
                                                .asString()))
                                .toHours()
                        / 24.0))
                .containsExactly(60L, 30L, 30L);
    }

    @Test
    void aStartCarriesTheRatedCcaInSaeAndNoTesterLoads24V() {
        String din = fleet.add("din", Map.of("ratedCca", 300, "ccaStandard", "DIN"));
        String route = "/testers/" + shop.tester + "/commands";
        shop.status(0, "{'boot':'b','uptime_ms':1,'channels':[{'channel':0,'phase':'idle'}]}");

        assertThat(API.post(
                                route,
                                Map.of(
                                        "type",
                                        "start",
                                        "procedure",
                                        "load_test",
                                        "battery",
                                        fleet.add("24v", Map.of("cells", 12))))
                        .problem(409))
                .contains("one battery at a time");
        assertThat(start("load_test", din).path("rated_cca").asInt()).isEqualTo(504);
    }

    @Test
    void aCapacityTestIsToldTheRatedCurrentAndEndVoltage() {
        String tag = fleet.add("c8", Map.of("ratedAh", 200, "ratedHours", 8, "endVoltsPerCell", 1.8));
        shop.status(
                0, "{'boot':'b','uptime_ms':1,'channels':[{'channel':0,'phase':'idle','offers':['capacity_test']}]}");

        JsonNode params = start("capacity_test", tag);

        assertThat(params.path("rated_ma").asInt()).isEqualTo(25_000);
        assertThat(params.path("cutoff_mv").asInt()).isEqualTo(10_800);
    }

    @Test
    void resistanceIsComparedOnlyBetweenLikeLoads() {
        String tag = fleet.add("loads");
        for (int amps : new int[] {250, 130, 125}) {
            shop.send(loadTests.messages(tag, steadyLoad(12_700, 12_000 - 6 * amps, amps)));
        }

        assertThat(API.get("/batteries/" + tag + "/trends").json().findValues("points"))
                .map(JsonNode::size)
                .containsExactly(3, 2);
    }

    @Test
    void aResultOfTheFirstMethodKeepsItsVerdictAndStaysOutOfTheTrend() {
        String tag = fleet.add("old");
        long old = fleet.test(tag, 90, TestFleet.NEW);
        asIfJudgedByTheFirstMethod(old);

        fleet.charge(tag, 91);
        fleet.send(sketch -> sketch.calibration(Quantity.VOLTAGE, TestFleet.daysAgo(92)));
        fleet.test(tag, 60, TestFleet.NEW);
        fleet.test(tag, 30, TestFleet.NEW);

        JsonNode result = API.get("/runs/" + old).json().path("result");
        assertThat(result.path("method").asString()).isEqualTo(FIRST_METHOD);
        assertThat(result.path("verdict").asString()).isEqualTo("REPLACE");
        assertThat(result.path("ccaEstimate").asInt()).isEqualTo(300);
        assertThat(result.path("reasonCodes").toString()).isEqualTo("[\"BEST_CASE_TOO_LOW\"]");
        assertThat(API.get("/batteries/" + tag + "/trends").json().findValue("points"))
                .hasSize(2);
    }

    @Test
    void aFactorFittedToTheFirstMethodIsNotApplied() {
        TestService.sql(
                "INSERT INTO cca_factor (simulated, k, readings, adopted_by, adopted_at, method) VALUES (false, 1.1, 5, 'ana', now(), ?)",
                FIRST_METHOD);

        assertThat(loadTests
                        .judged(fleet.add("k"), steadyLoad(12_700, 10_400, 250))
                        .at("/result/thresholds/k")
                        .asDouble())
                .isEqualTo(0.7);
    }
}
