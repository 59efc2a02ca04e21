package org.cellbench.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.cellbench.system.TestService.API;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbench.protocol.Outcome;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class WorkListTest {
    private final Yard yard = new Yard();

    @Test
    void eachBatteryIsOnOneListMostUrgentFirst() {
        yard.add("never");
        yard.test(yard.add("fine"), 52, Yard.NEW);
        yard.test(yard.add("soon"), 59, Yard.NEW);
        yard.test(yard.add("late"), 61, Yard.NEW);
        yard.test(yard.add("low-late"), 31, Yard.battery(0.9, Yard.NEW));
        yard.test(yard.add("marginal"), 2, Yard.MARGINAL);
        yard.test(yard.add("marginal-late"), 40, Yard.MARGINAL);
        yard.test(yard.add("flat"), 90, Yard.battery(0.2, Yard.NEW));
        yard.test(yard.add("worn"), 90, Yard.WORN);

        assertThat(yard.values("/work", "tag"))
                .containsExactly("worn", "flat", "marginal-late", "late", "low-late", "soon", "marginal", "never");
        assertThat(API.get("/work/counts?site=" + yard.shop.site)
                        .json()
                        .path("tasks")
                        .toString())
                .isEqualTo("{'REPLACE':1,'CHARGE':1,'RETEST':2,'OVERDUE':3,'NEVER_TESTED':1}".replace('\'', '"'));
        assertThat(yard.list("/fleet/health?by=site"))
                .singleElement()
                .satisfies(site -> assertThat(Stream.of("good", "watch", "replace", "unknown")
                                .map(health -> site.path(health).asInt()))
                        .containsExactly(4, 2, 1, 2));
    }

    @Test
    void aLaterResultClearsItsEntryButAnInvalidOrAnEarlierOneDoesNot() {
        String tag = yard.add("a");
        yard.test(tag, 5, Yard.battery(0.2, Yard.NEW));
        yard.test(tag, 20, Yard.NEW);
        yard.charge(tag, 6);
        assertThat(yard.task(tag)).isEqualTo("CHARGE");

        yard.charge(tag, 4);
        assertThat(yard.task(tag)).isEqualTo("RETEST");

        yard.test(tag, 3, Yard.WORN);
        yard.send(sketch ->
                sketch.brokenOff(Yard.battery(1, Yard.NEW), tag, Yard.daysAgo(2), Outcome.STOPPED, "stop_requested"));
        assertThat(yard.task(tag)).isEqualTo("REPLACE");

        yard.test(tag, 1, Yard.NEW);
        assertThat(yard.values("/work", "tag")).isEmpty();
    }

    @Test
    void aSimulatedRunNeverClearsAMeasuredResult() {
        String tag = yard.add("a");
        API.upload(
                        "/imports/logs?battery=" + tag,
                        Logs.discharge("2024-03-01T08:00", 3, 20.5).getBytes(UTF_8))
                .json();
        yard.test(tag, 1, Yard.NEW);

        assertThat(yard.standing(tag).path("cause").asString()).isEqualTo("CAPACITY_LOST");
        assertThat(yard.standing(tag).path("simulated").asBoolean()).isFalse();
    }

    @Test
    void aBatterysLifeIsOnItsTimelineAndRetiringTakesItOffTheLists() {
        LocalDate installed = LocalDate.now(ZoneOffset.UTC).minusMonths(14);
        String tag =
                yard.add("a", Map.of("asset", "Truck 1", "installedOn", installed.toString(), "warrantyMonths", 12));
        yard.test(tag, 200, Yard.NEW);
        yard.test(tag, 100, Yard.NEW);
        long worn = yard.test(tag, 3, Yard.WORN);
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
        assertThat(yard.values("/fleet", "tag")).isEmpty();
        assertThat(yard.values("/fleet?task=retired", "tag")).containsExactly("a");

        API.send("DELETE", "/batteries/" + tag + "/retirement", "").json();
        assertThat(yard.task(tag)).isEqualTo("REPLACE");
    }

    @Test
    void aFailedCellIsListedUntilItIsReplaced() {
        long bank = API.post(
                        "/banks",
                        "{'name':'" + yard.tag("b") + "','count':3,'each':{'site':'" + yard.shop.site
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
        assertThat(yard.values("/work", "cause")).containsExactly("CELL_FAILED");

        API.put("/banks/" + bank + "/cells/3", "{'tag':'" + yard.tag("fresh") + "'}")
                .json();
        assertThat(yard.values("/work", "tag")).containsExactly("fresh");
    }

    @Test
    void theColdListsTheWorstFirstAndShrinksAsItWarms() {
        yard.add("never");
        yard.test(yard.add("fine"), 1, 0.9);
        yard.test(yard.add("marginal"), 1, Yard.MARGINAL);
        yard.test(yard.add("worn"), 1, Yard.WORN);
        yard.test(yard.add("flat"), 1, Yard.battery(0.2, Yard.NEW));

        assertThat(yard.values("/fleet/cold?tempC=-18", "outlook")).containsExactly("FLAT", "SHORT", "LIKELY_SHORT");
        assertThat(yard.values("/fleet/cold?tempF=32", "tag")).containsExactly("flat", "worn");
        JsonNode worn = yard.list("/fleet/cold?tempC=0,0&q=worn").get(0);
        assertThat(worn.path("amps").asDouble())
                .isCloseTo(
                        yard.standing(yard.tag("worn")).path("ccaEstimate").asDouble() * 4.1 / 3.46,
                        withinPercentage(0.01));
        assertThat(worn.path("needAmps").asDouble()).isEqualTo(400);
        JsonNode counts =
                API.get("/fleet/cold/counts?tempC=-30&site=" + yard.shop.site).json();
        assertThat(counts.path("extrapolated").asBoolean()).isTrue();
        assertThat(counts.at("/counts/UNKNOWN").asInt()).isEqualTo(1);
        assertThat(API.get("/fleet/cold?tempC=-80").problem(400)).contains("from -40 to 20");
    }

    @Test
    void trendsForecastReplacementsAndTellModelsApart() {
        Map<String, Double> wearPerYear = Map.of("Slow", 0.03, "Fast", 0.22);
        wearPerYear.forEach((model, wear) -> IntStream.range(0, 3).forEach(number -> {
            String tag = yard.add(
                    model + number,
                    Map.of(
                            "make",
                            "Acme",
                            "model",
                            yard.tag(model),
                            "installedOn",
                            LocalDate.now(ZoneOffset.UTC).minusDays(600).toString()));
            yard.send(sketch -> {
                IntStream.of(590, 480, 360, 235, 120, 5)
                        .forEach(daysAgo -> sketch.loadTest(
                                Yard.battery(1, 1 + wear * (600 - daysAgo) / 365), tag, Yard.daysAgo(daysAgo)));
                return sketch;
            });
        }));
        yard.test(yard.add("once"), 5, Yard.NEW);

        JsonNode summary =
                API.get("/fleet/replacements/counts?site=" + yard.shop.site).json();
        assertThat(summary.at("/horizons/2/expected").asInt()).isEqualTo(3);
        assertThat(summary.path("withoutForecast").asInt()).isEqualTo(1);
        assertThat(yard.list("/fleet/replacements"))
                .hasSize(3)
                .allSatisfy(line -> assertThat(Stream.of("earliestAt", "likelyAt", "latestAt")
                                .map(bound -> line.path(bound).asString())
                                .toList())
                        .isSorted());
        List<JsonNode> models = yard.list("/fleet/ageing");
        assertThat(yard.values("/fleet/ageing", "model")).containsExactly("Slow", "Fast");
        assertThat(models.get(0).at("/lossPerYear/mean").asDouble()).isBetween(0.02, 0.04);
        assertThat(models.get(1).at("/lossPerYear/mean").asDouble()).isBetween(0.12, 0.2);
        assertThat(yard.values("/fleet/ageing?by=make", "batteries")).containsExactly("6");
        assertThat(yard.values("/fleet/health?by=age", "value")).containsExactly("from_1", "unknown");
        assertThat(yard.list("/fleet/health-trend")).hasSize(6);
    }
}
