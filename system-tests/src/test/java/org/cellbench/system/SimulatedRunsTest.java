package org.cellbench.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.system.Sender.daysAgo;
import static org.cellbench.system.Stored.run;
import static org.cellbench.system.Stored.verdict;
import static org.cellbench.system.TestService.API;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Simulation;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** A simulated run has a result of its own, and says nothing about a real battery. */
class SimulatedRunsTest {
    private final Yard yard = new Yard();
    private final Sender virtual = Sender.simulating();
    private final Sender real = Sender.measuring();

    private long simulateWornTests(String tag) {
        yard.simulate(sketch -> sketch.loadTest(Yard.battery(1, Yard.NEW), tag, Yard.daysAgo(90)));
        return yard.simulate(sketch -> sketch.loadTest(Yard.battery(1, Yard.WORN), tag, Yard.daysAgo(1)));
    }

    @Test
    void aSimulatedChargeMakesNoMeasuredTestABadCellInEitherOrder() {
        String tag = yard.add("a");
        long before = real.lowTest(tag, daysAgo(1.5));
        virtual.charge(tag, daysAgo(2));
        long after = real.lowTest(tag, daysAgo(1));

        assertThat(List.of(before, after)).extracting(Stored::verdict).containsOnly("CHARGE_AND_RETEST");
        assertThat(verdict(virtual.lowTest(tag, daysAgo(0.5)))).isEqualTo("BAD_CELL");
        assertThat(yard.standing(tag).path("cause").asString()).isEqualTo("TOO_FLAT");
    }

    @Test
    void aSimulatedCalibrationDoesNotVouchForAMeasuredTest() {
        long calibration = real.calibration(daysAgo(2));
        TestService.sql("UPDATE run SET simulated = true WHERE id = ?", calibration);

        long test = real.lowTest(yard.add("a"), daysAgo(1));

        assertThat(run(test).at("/result/reasonCodes").toString()).contains("NOT_CALIBRATED");
    }

    @Test
    void aRealBatteryWithOnlySimulatedRunsWasNeverTested() {
        String tag = yard.add("a", Map.of("model", yard.tag("m"), "installedOn", "2020-01-01"));
        long worn = simulateWornTests(tag);

        assertThat(verdict(worn)).isEqualTo("REPLACE");
        assertThat(run(worn).path("simulated").asBoolean()).isTrue();
        JsonNode standing = yard.standing(tag);
        assertThat(standing.path("task").asString()).isEqualTo("NEVER_TESTED");
        assertThat(standing.path("simulated").asBoolean()).isFalse();
        assertThat(Stored.alerts(tag)).isEmpty();
        assertThat(API.get("/batteries/" + tag + "/trends").json().path("trends"))
                .isEmpty();
        assertThat(API.items("/batteries/" + tag + "/timeline"))
                .noneMatch(event -> event.path("kind").asString().equals("VERDICT"));
        assertThat(yard.list("/fleet/health-trend")).isEmpty();
        assertThat(yard.list("/fleet/ageing"))
                .allMatch(model -> model.path("byAge").isEmpty());
        assertThat(new String(API.download("/exports/work.csv?site=" + yard.shop.site, "en"), UTF_8))
                .contains("Never tested")
                .doesNotContain("Replace");
    }

    @Test
    void thePagesShowItsOwnResultAndSayThatItDoesNotCount() throws IOException {
        String tag = yard.add("a");
        simulateWornTests(tag);

        try (Browser browser = TestService.openBrowser()) {
            for (int widthPx : Browser.walkedWidthsPx()) {
                browser.resize(widthPx, 900);
                browser.open("/batteries/" + tag);
                browser.awaitText("#task", "Never tested");
                browser.assertSound("uncounted-battery");
                browser.click("#uncounted a");
                browser.awaitText("#verdict", "REPLACE");
                assertThat(browser.text("h1")).contains("Simulated");
                assertThat(browser.text("#uncounted")).contains("does not count");
                browser.assertSound("uncounted-run");
            }
        }
    }

    @Test
    void aSimulatedBatteryGoesByItsSimulatedRuns() {
        String tag = yard.add("a");
        TestService.sql("UPDATE battery SET simulated = true WHERE tag = ?", tag);
        simulateWornTests(tag);

        assertThat(yard.task(tag)).isEqualTo("REPLACE");
        assertThat(yard.standing(tag).path("simulated").asBoolean()).isTrue();
        assertThat(Stored.alerts(tag)).containsExactly("REPLACE");
        assertThat(yard.list("/fleet/health-trend")).hasSize(2);
    }

    @Test
    void aSimulatedDischargeGivesARealBatteryNoCurveAndNoMinutesLeft() {
        String tag = yard.add("a", Map.of("ratedAh", 2, "model", yard.tag("m")));
        BatterySpec battery = BatterySpec.sound(Chemistry.FLOODED, 6, 2, 1);
        Params params = battery.params().with(Params.CURRENT_MA, 1000);
        yard.shop.send(
                Workshop.asText(Simulation.of(Procedure.CAPACITY_TEST, battery, tag, params, Yard.daysAgo(2), 1))
                        .stream()
                        .map(message -> message.replace("\"params\":{", "\"params\":{\"simulated\":true,"))
                        .toList());
        API.send("PUT", "/runs/" + API.onlyRun(tag).path("id") + "/reference-curve", "");

        assertThat(API.get("/runtime?battery=" + tag + "&amps=1").problem(409)).contains("No reference curve");
        assertThat(yard.task(tag)).isEqualTo("NEVER_TESTED");
        assertThat(Person.of(API, "viewer").session().get("/batteries/" + tag).body())
                .contains("does not count for this battery")
                .doesNotContain("id=\"curve\"");
    }
}
