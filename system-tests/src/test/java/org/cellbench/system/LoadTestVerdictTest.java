package org.cellbench.system;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;
import static org.cellbench.system.TestService.API;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cellbench.edge.EdgeAgent;
import org.cellbench.protocol.Quantity;
import org.cellbench.protocol.Uplink;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Load tests as any make of tester would send them, and what the service makes of them. */
class LoadTestVerdictTest {
    private static final String FIRST_METHOD = "cca-two-bounds/1";

    private final Yard yard = new Yard();
    private final Workshop shop = yard.shop;
    private int boots;

    /** A row is a sample's time, voltage and current, in wire units. */
    private List<String> messages(String tag, List<long[]> rows) {
        String head = "{'boot':'v" + ++boots + "','run':'1','seq':";
        List<String> messages = new ArrayList<>();
        messages.add(head + "1,'type':'start','procedure':'load_test','battery':'" + tag + "'}");
        for (int from = 0; from < rows.size(); from += 50) {
            List<long[]> part = rows.subList(from, Math.min(rows.size(), from + 50));
            messages.add(head
                    + (messages.size() + 1)
                    + ",'type':'samples','t_ms':%s,'mv':%s,'ma':%s,'temp_dc':%s}"
                            .formatted(
                                    part.stream().map(row -> row[0]).toList(),
                                    part.stream().map(row -> row[1]).toList(),
                                    part.stream().map(row -> row[2]).toList(),
                                    part.stream().map(row -> 250).toList()));
        }
        messages.add(head + (messages.size() + 1) + ",'type':'end','outcome':'completed'}");
        return messages.stream().map(each -> each.replace('\'', '"')).toList();
    }

    private static List<long[]> steadyLoad(int restMv, int loadMv, int amps) {
        return IntStream.range(0, 180)
                .mapToObj(i -> i >= 10 && i < 160
                        ? new long[] {i * 100L, loadMv, -amps * 1000L}
                        : new long[] {i * 100L, i < 10 ? restMv : restMv - (restMv - loadMv) / 5, 0})
                .toList();
    }

    private JsonNode judged(String tag, List<long[]> rows) {
        shop.send(messages(tag, rows));
        return API.onlyRun(tag);
    }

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

    private static void asIfJudgedByTheFirstMethod(long runId) {
        TestService.sql("""
                UPDATE result SET method = ?, verdict = 'REPLACE', cca_low = 280, cca_estimate = 300, cca_high = 320,
                    reasons = '[{"code":"BEST_CASE_TOO_LOW","values":[64,70]},{"code":"NOT_CALIBRATED","values":[]}]'
                WHERE run_id = ?""", FIRST_METHOD, runId);
    }

    @Test
    void theModelledTestsSentOverMqttGetHonestVerdicts(@TempDir Path spool) throws Exception {
        Path file = Path.of(System.getProperty("cellbench.logs"), "modelled-load-tests", "curves.csv");
        assumeTrue(Files.exists(file), "No modelled load tests at " + file);
        Map<String, List<String[]>> tests = Files.readAllLines(file).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .collect(groupingBy(row -> row[0]));
        List<String> all = new ArrayList<>();
        tests.forEach((name, rows) -> {
            List<long[]> samples = rows.stream()
                    .map(row -> new long[] {Long.parseLong(row[4]), Long.parseLong(row[5]), Long.parseLong(row[6])})
                    .toList();
            // One rating puts the battery just at 70 %, and the other just under it.
            int onTheLimit = Integer.parseInt(rows.get(0)[1]) * 10 / 7;
            for (int more = 0; more <= 1; more++) {
                String tag = yard.add(name + "-" + more, Map.of("chemistry", "agm", "ratedCca", onTheLimit + more));
                all.addAll(messages(tag, samples));
            }
        });

        try (EdgeAgent edge = shop.startEdge(spool, API.url());
                Publisher tester = new Publisher(shop.login(edge.mqttPort().orElseThrow()))) {
            tester.send(all);
            await().atMost(Api.PATIENCE)
                    .until(() -> API.allItems("/runs?tester=" + shop.tester).stream()
                                    .filter(run -> run.hasNonNull("result"))
                                    .count()
                            == 2 * 72);
        }

        tests.forEach((name, rows) -> {
            double trueCca = Double.parseDouble(rows.get(0)[1]);
            JsonNode sound = API.onlyRun(yard.tag(name + "-0")).path("result");
            JsonNode worn = API.onlyRun(yard.tag(name + "-1")).path("result");
            double low = sound.path("ccaLow").asDouble();
            double high = sound.path("ccaHigh").asDouble();

            assertThat(trueCca).as(name).isBetween(low, high);
            assertThat(sound.path("verdict").asString()).as(name).isEqualTo("MARGINAL");
            assertThat(worn.path("verdict").asString()).as(name).isIn("MARGINAL", "REPLACE");
            if (rows.get(0)[3].equals("2") && Double.parseDouble(rows.get(0)[2]) >= 0.55) {
                assertThat(sound.path("ccaEstimate").asDouble()).isCloseTo(trueCca, withinPercentage(5));
                assertThat(high - low).isLessThanOrEqualTo(0.15 * trueCca);
            }
        });
    }

    @Test
    void aClockThatRunsBackIsBlamedAndNotTheClamp() {
        List<long[]> rows = steadyLoad(12_700, 11_000, 130);
        rows.subList(100, rows.size()).forEach(row -> row[0] -= 5_000);

        JsonNode result = judged(yard.add("clock"), rows).path("result");

        assertThat(result.path("verdict").asString()).isEqualTo("INVALID");
        assertThat(result.path("reasons").toString()).contains("tester’s clock").doesNotContain("clamp");
    }

    @Test
    void aRestVoltageIsReadByChemistryAndCellsForTheNextTestToo() {
        String full = yard.add("6v", Map.of("cells", 3));
        String low = yard.add("24v", Map.of("cells", 12));
        String agm = yard.add("agm", Map.of("chemistry", "agm"));

        assertThat(judged(full, steadyLoad(6_350, 5_200, 250))
                        .at("/result/verdict")
                        .asString())
                .isEqualTo("GOOD");
        assertThat(judged(low, steadyLoad(25_000, 20_400, 250))
                        .at("/result/verdict")
                        .asString())
                .isEqualTo("GOOD");
        assertThat(judged(agm, steadyLoad(12_700, 10_400, 250))
                        .at("/result/verdict")
                        .asString())
                .isEqualTo("GOOD");
        assertThat(List.of(full, low, agm))
                .map(tag -> Math.round(Duration.between(
                                        Instant.now(),
                                        Instant.parse(
                                                yard.standing(tag).path("dueAt").asString()))
                                .toHours()
                        / 24.0))
                .containsExactly(60L, 30L, 30L);
    }

    @Test
    void aStartCarriesTheRatedCcaInSaeAndNoTesterLoads24V() {
        String din = yard.add("din", Map.of("ratedCca", 300, "ccaStandard", "DIN"));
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
                                        yard.add("24v", Map.of("cells", 12))))
                        .problem(409))
                .contains("one battery at a time");
        assertThat(start("load_test", din).path("rated_cca").asInt()).isEqualTo(504);
    }

    @Test
    void aCapacityTestIsToldTheRatedCurrentAndEndVoltage() {
        String tag = yard.add("c8", Map.of("ratedAh", 200, "ratedHours", 8, "endVoltsPerCell", 1.8));
        shop.status(
                0, "{'boot':'b','uptime_ms':1,'channels':[{'channel':0,'phase':'idle','offers':['capacity_test']}]}");

        JsonNode params = start("capacity_test", tag);

        assertThat(params.path("rated_ma").asInt()).isEqualTo(25_000);
        assertThat(params.path("cutoff_mv").asInt()).isEqualTo(10_800);
    }

    @Test
    void resistanceIsComparedOnlyBetweenLikeLoads() {
        String tag = yard.add("loads");
        for (int amps : new int[] {250, 130, 125}) {
            shop.send(messages(tag, steadyLoad(12_700, 12_000 - 6 * amps, amps)));
        }

        assertThat(API.get("/batteries/" + tag + "/trends").json().findValues("points"))
                .map(JsonNode::size)
                .containsExactly(3, 2);
    }

    @Test
    void aResultOfTheFirstMethodKeepsItsVerdictAndStaysOutOfTheTrend() {
        String tag = yard.add("old");
        long old = yard.test(tag, 90, Yard.NEW);
        asIfJudgedByTheFirstMethod(old);

        yard.charge(tag, 91);
        yard.send(sketch -> sketch.calibration(Quantity.VOLTAGE, Yard.daysAgo(92)));
        yard.test(tag, 60, Yard.NEW);
        yard.test(tag, 30, Yard.NEW);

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

        assertThat(judged(yard.add("k"), steadyLoad(12_700, 10_400, 250))
                        .at("/result/thresholds/k")
                        .asDouble())
                .isEqualTo(0.7);
    }

    @Test
    void thePageClaimsNoMoreThanWasMeasured() throws Exception {
        long light = judged(
                        yard.add("light", Map.of("ratedAh", 180, "ratedCca", 1100)), steadyLoad(12_700, 11_650, 130))
                .path("id")
                .asLong();
        long twoLevels = yard.test(yard.add("two"), 1, Yard.NEW);
        long old = yard.test(yard.add("old"), 1, Yard.NEW);
        asIfJudgedByTheFirstMethod(old);

        try (Browser browser = TestService.openBrowser()) {
            browser.open("/runs/" + light);
            assertThat(browser.text("#cca")).startsWith("at least ");
            assertThat(browser.text("#reasons")).contains("A load of about 550 A");
            browser.assertSound("run-light-load");
            browser.resize(360, 1500);
            browser.open("/runs/" + twoLevels);
            assertThat(browser.text(".facts")).contains("Second level");
            browser.assertSound("run-two-levels");
            browser.open("/runs/" + old);
            assertThat(browser.text("#earlier-method")).contains("Test the battery again");
            browser.assertSound("run-earlier-method");
        }
    }
}
