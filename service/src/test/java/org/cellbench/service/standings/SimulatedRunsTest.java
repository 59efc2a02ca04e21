package org.cellbench.service.standings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.Sender.daysAgo;
import static org.cellbench.service.testing.StoredRuns.run;
import static org.cellbench.service.testing.StoredRuns.verdict;
import static org.cellbench.service.testing.TestService.API;

import java.util.List;
import java.util.Map;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.testing.Sender;
import org.cellbench.service.testing.StoredRuns;
import org.cellbench.service.testing.TestFleet;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Simulation;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** A simulated run has a result of its own, and says nothing about a real battery. */
class SimulatedRunsTest {
    private final TestFleet fleet = new TestFleet();
    private final Sender virtual = Sender.simulating();
    private final Sender real = Sender.measuring();

    @Test
    void aSimulatedChargeMakesNoMeasuredTestABadCellInEitherOrder() {
        String tag = fleet.add("a");
        long before = real.lowTest(tag, daysAgo(1.5));
        virtual.charge(tag, daysAgo(2));
        long after = real.lowTest(tag, daysAgo(1));

        assertThat(List.of(before, after)).extracting(StoredRuns::verdict).containsOnly("CHARGE_AND_RETEST");
        assertThat(verdict(virtual.lowTest(tag, daysAgo(0.5)))).isEqualTo("BAD_CELL");
        assertThat(fleet.standing(tag).path("cause").asString()).isEqualTo("TOO_FLAT");
    }

    @Test
    void aSimulatedCalibrationDoesNotVouchForAMeasuredTest() {
        long calibration = real.calibration(daysAgo(2));
        TestService.sql("UPDATE run SET simulated = true WHERE id = ?", calibration);

        long test = real.lowTest(fleet.add("a"), daysAgo(1));

        assertThat(run(test).at("/result/reasonCodes").toString()).contains("NOT_CALIBRATED");
    }

    @Test
    void aRealBatteryWithOnlySimulatedRunsWasNeverTested() {
        String tag = fleet.add("a", Map.of("model", fleet.tag("m"), "installedOn", "2020-01-01"));
        long worn = fleet.simulateWornTests(tag);

        assertThat(verdict(worn)).isEqualTo("REPLACE");
        assertThat(run(worn).path("simulated").asBoolean()).isTrue();
        JsonNode standing = fleet.standing(tag);
        assertThat(standing.path("task").asString()).isEqualTo("NEVER_TESTED");
        assertThat(standing.path("simulated").asBoolean()).isFalse();
        assertThat(StoredRuns.alerts(tag)).isEmpty();
        assertThat(API.get("/batteries/" + tag + "/trends").json().path("trends"))
                .isEmpty();
        assertThat(API.items("/batteries/" + tag + "/timeline"))
                .isNotEmpty()
                .noneMatch(event -> event.path("kind").asString().equals("VERDICT"));
        assertThat(fleet.list("/fleet/health-trend")).isEmpty();
        assertThat(fleet.list("/fleet/ageing"))
                .isNotEmpty()
                .allMatch(model -> model.path("byAge").isEmpty());
        assertThat(new String(API.download("/exports/work.csv?site=" + fleet.shop.site, "en"), UTF_8))
                .contains("Never tested")
                .doesNotContain("Replace");
    }

    @Test
    void aSimulatedBatteryGoesByItsSimulatedRuns() {
        String tag = fleet.add("a");
        TestService.sql("UPDATE battery SET simulated = true WHERE tag = ?", tag);
        fleet.simulateWornTests(tag);

        assertThat(fleet.task(tag)).isEqualTo("REPLACE");
        assertThat(fleet.standing(tag).path("simulated").asBoolean()).isTrue();
        assertThat(StoredRuns.alerts(tag)).containsExactly("REPLACE");
        assertThat(fleet.list("/fleet/health-trend")).hasSize(2);
    }

    @Test
    void aSimulatedDischargeGivesARealBatteryNoCurveAndNoMinutesLeft() {
        String tag = fleet.add("a", Map.of("ratedAh", 2, "model", fleet.tag("m")));
        BatterySpec battery = BatterySpec.sound(Chemistry.FLOODED, 6, 2, 1);
        Params params = battery.params().with(Params.CURRENT_MA, 1000);
        fleet.shop.send(
                Workshop.asText(Simulation.of(Procedure.CAPACITY_TEST, battery, tag, params, TestFleet.daysAgo(2), 1))
                        .stream()
                        .map(message -> message.replace("\"params\":{", "\"params\":{\"simulated\":true,"))
                        .toList());
        API.send("PUT", "/runs/" + API.onlyRun(tag).path("id") + "/reference-curve", "")
                .ok();

        assertThat(API.get("/runtime?battery=" + tag + "&amps=1").problem(409)).contains("No reference curve");
        assertThat(fleet.task(tag)).isEqualTo("NEVER_TESTED");
        assertThat(TestUser.of(API, "viewer").session().get("/batteries/" + tag).body())
                .contains("does not count for this battery")
                .doesNotContain("id=\"curve\"");
    }
}
