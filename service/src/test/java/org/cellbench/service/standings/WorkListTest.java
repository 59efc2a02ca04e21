package org.cellbench.service.standings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.cellbench.service.testing.TestService.API;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbench.protocol.Outcome;
import org.cellbench.service.testing.TestFleet;
import org.cellbench.service.testing.TestLogs;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class WorkListTest {
    private final TestFleet fleet = new TestFleet();

    @Test
    void eachBatteryIsOnOneListMostUrgentFirst() {
        fleet.add("never");
        fleet.test(fleet.add("fine"), 52, TestFleet.NEW);
        fleet.test(fleet.add("soon"), 59, TestFleet.NEW);
        fleet.test(fleet.add("late"), 61, TestFleet.NEW);
        fleet.test(fleet.add("low-late"), 31, TestFleet.battery(0.9, TestFleet.NEW));
        fleet.test(fleet.add("marginal"), 2, TestFleet.MARGINAL);
        fleet.test(fleet.add("marginal-late"), 40, TestFleet.MARGINAL);
        fleet.test(fleet.add("flat"), 90, TestFleet.battery(0.2, TestFleet.NEW));
        fleet.test(fleet.add("worn"), 90, TestFleet.WORN);

        assertThat(fleet.values("/work", "tag"))
                .containsExactly("worn", "flat", "marginal-late", "late", "low-late", "soon", "marginal", "never");
        assertThat(API.get("/work/counts?site=" + fleet.shop.site)
                        .json()
                        .path("tasks")
                        .toString())
                .isEqualTo("{'REPLACE':1,'CHARGE':1,'RETEST':2,'OVERDUE':3,'NEVER_TESTED':1}".replace('\'', '"'));
        assertThat(fleet.list("/fleet/health?by=site"))
                .singleElement()
                .satisfies(site -> assertThat(Stream.of("good", "watch", "replace", "unknown")
                                .map(health -> site.path(health).asInt()))
                        .containsExactly(4, 2, 1, 2));
    }

    @Test
    void aLaterResultClearsItsEntryButAnInvalidOrAnEarlierOneDoesNot() {
        String tag = fleet.add("a");
        fleet.test(tag, 5, TestFleet.battery(0.2, TestFleet.NEW));
        fleet.test(tag, 20, TestFleet.NEW);
        fleet.charge(tag, 6);
        assertThat(fleet.task(tag)).isEqualTo("CHARGE");

        fleet.charge(tag, 4);
        assertThat(fleet.task(tag)).isEqualTo("RETEST");

        fleet.test(tag, 3, TestFleet.WORN);
        fleet.send(sketch -> sketch.brokenOff(
                TestFleet.battery(1, TestFleet.NEW), tag, TestFleet.daysAgo(2), Outcome.STOPPED, "stop_requested"));
        assertThat(fleet.task(tag)).isEqualTo("REPLACE");

        fleet.test(tag, 1, TestFleet.NEW);
        assertThat(fleet.values("/work", "tag")).isEmpty();
    }

    @Test
    void aSimulatedRunNeverClearsAMeasuredResult() {
        String tag = fleet.add("a");
        API.upload(
                        "/imports/logs?battery=" + tag,
                        TestLogs.discharge("2024-03-01T08:00", 3, 20.5).getBytes(UTF_8))
                .json();
        fleet.test(tag, 1, TestFleet.NEW);

        assertThat(fleet.standing(tag).path("cause").asString()).isEqualTo("CAPACITY_LOST");
        assertThat(fleet.standing(tag).path("simulated").asBoolean()).isFalse();
    }

    @Test
    void aBatterysLifeIsOnItsTimelineAndRetiringTakesItOffTheLists() {
        LocalDate installed = LocalDate.now(ZoneOffset.UTC).minusMonths(14);
        String tag =
                fleet.add("a", Map.of("asset", "Truck 1", "installedOn", installed.toString(), "warrantyMonths", 12));
        fleet.test(tag, 200, TestFleet.NEW);
        fleet.test(tag, 100, TestFleet.NEW);
        long worn = fleet.test(tag, 3, TestFleet.WORN);
        ObjectNode record = (ObjectNode) API.get("/batteries/" + tag).json();
        API.send("PUT", "/batteries/" + tag, record.put("asset", "Van 2").toString())
                .json();
        API.put("/batteries/" + tag + "/retirement", "{'because':'Scrapped'}").json();

        assertThat(API.items("/batteries/" + tag + "/timeline").stream()
                        .map(event -> event.path("text").asString()))
                .containsExactly(
                        "Retired: Scrapped",
                        "Taken from Van 2",
                        "Fitted to Van 2",
                        "Taken from Truck 1",
                        "Load test: Replace",
                        "Its warranty ended",
                        "Load test: Good",
                        "Fitted to Truck 1",
                        "Installed");
        assertThat(API.get("/runs/" + worn).json().path("asset").asString()).isEqualTo("Truck 1");
        for (String list : List.of("/runs?battery=" + tag, "/batteries/" + tag + "/runs")) {
            assertThat(API.items(list))
                    .extracting(run -> run.path("asset").asString())
                    .containsExactly("Truck 1", "Truck 1", "Truck 1");
        }
        assertThat(fleet.values("/fleet", "tag")).isEmpty();
        assertThat(fleet.values("/fleet?task=retired", "tag")).containsExactly("a");

        API.send("DELETE", "/batteries/" + tag + "/retirement", "").json();
        assertThat(fleet.task(tag)).isEqualTo("REPLACE");
    }

    @Test
    void aFailedCellIsListedUntilItIsReplaced() {
        long bank = API.post(
                        "/banks",
                        "{'name':'" + fleet.tag("b") + "','count':3,'each':{'site':'" + fleet.shop.site
                                + "','chemistry':'flooded','cells':1,'ratedAh':250}}")
                .json()
                .path("id")
                .asLong();
        for (int daysAgo : List.of(300, 3)) {
            API.post(
                            "/banks/" + bank + "/readings",
                            "{'state':'float','date':'"
                                    + LocalDate.now(ZoneOffset.UTC).minusDays(daysAgo)
                                    + "','readings':[{'position':1,'ohms':0.002},{'position':2,'ohms':0.002},{'position':3,'ohms':"
                                    + (daysAgo == 3 ? 0.0032 : 0.002) + "}]}")
                    .json();
        }
        assertThat(fleet.values("/work", "cause")).containsExactly("CELL_FAILED");

        API.put("/banks/" + bank + "/cells/3", "{'tag':'" + fleet.tag("fresh") + "'}")
                .json();
        assertThat(fleet.values("/work", "tag")).containsExactly("fresh");
    }

    @Test
    void theColdListsTheWorstFirstAndShrinksAsItWarms() {
        fleet.add("never");
        fleet.test(fleet.add("fine"), 1, 0.9);
        fleet.test(fleet.add("marginal"), 1, TestFleet.MARGINAL);
        fleet.test(fleet.add("worn"), 1, TestFleet.WORN);
        fleet.test(fleet.add("flat"), 1, TestFleet.battery(0.2, TestFleet.NEW));

        assertThat(fleet.values("/fleet/cold?tempC=-18", "outlook")).containsExactly("FLAT", "SHORT", "LIKELY_SHORT");
        assertThat(fleet.values("/fleet/cold?tempF=32", "tag")).containsExactly("flat", "worn");
        JsonNode worn = fleet.list("/fleet/cold?tempC=0,0&q=worn").get(0);
        assertThat(worn.path("amps").asDouble())
                .isCloseTo(
                        fleet.standing(fleet.tag("worn")).path("ccaEstimate").asDouble() * 4.1 / 3.46,
                        withinPercentage(0.01));
        assertThat(worn.path("needAmps").asDouble()).isEqualTo(400);
        JsonNode counts =
                API.get("/fleet/cold/counts?tempC=-30&site=" + fleet.shop.site).json();
        assertThat(counts.path("extrapolated").asBoolean()).isTrue();
        assertThat(counts.at("/counts/UNKNOWN").asInt()).isEqualTo(1);
        assertThat(API.get("/fleet/cold?tempC=-80").problem(400)).contains("from -40 to 20");
    }

    @Test
    void trendsForecastReplacementsAndTellModelsApart() {
        Map<String, Double> wearPerYear = Map.of("Slow", 0.03, "Fast", 0.22);
        wearPerYear.forEach((model, wear) -> IntStream.range(0, 3).forEach(number -> {
            String tag = fleet.add(
                    model + number,
                    Map.of(
                            "make",
                            "Acme",
                            "model",
                            fleet.tag(model),
                            "installedOn",
                            LocalDate.now(ZoneOffset.UTC).minusDays(600).toString()));
            fleet.send(sketch -> {
                IntStream.of(590, 480, 360, 235, 120, 5)
                        .forEach(daysAgo -> sketch.loadTest(
                                TestFleet.battery(1, 1 + wear * (600 - daysAgo) / 365),
                                tag,
                                TestFleet.daysAgo(daysAgo)));
                return sketch;
            });
        }));
        fleet.test(fleet.add("once"), 5, TestFleet.NEW);

        JsonNode summary =
                API.get("/fleet/replacements/counts?site=" + fleet.shop.site).json();
        assertThat(summary.at("/horizons/2/expected").asInt()).isEqualTo(3);
        assertThat(summary.path("withoutForecast").asInt()).isEqualTo(1);
        assertThat(fleet.list("/fleet/replacements"))
                .hasSize(3)
                .allSatisfy(line -> assertThat(Stream.of("earliestAt", "likelyAt", "latestAt")
                                .map(bound -> line.path(bound).asString())
                                .toList())
                        .isSorted());
        List<JsonNode> models = fleet.list("/fleet/ageing");
        assertThat(fleet.values("/fleet/ageing", "model")).containsExactly("Slow", "Fast");
        assertThat(models.get(0).at("/lossPerYear/mean").asDouble()).isBetween(0.02, 0.04);
        assertThat(models.get(1).at("/lossPerYear/mean").asDouble()).isBetween(0.12, 0.2);
        assertThat(fleet.values("/fleet/ageing?by=make", "batteries")).containsExactly("6");
        assertThat(fleet.values("/fleet/health?by=age", "value")).containsExactly("from_1", "unknown");
        assertThat(fleet.list("/fleet/health-trend")).hasSize(6);
    }
}
