package org.cellbench.service.corrections;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.cellbench.service.testing.TestService.API;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.rules.ChargeProfile;
import org.cellbench.service.rules.Setting;
import org.cellbench.service.rules.Version;
import org.cellbench.service.testing.TestFleet;
import org.cellbench.service.testing.TestLogs;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Board;
import org.cellbench.simulator.Fault;
import org.cellbench.simulator.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

/** Moving and voiding runs, and changing the rules that they are judged by. */
class CorrectionTest {
    private final TestFleet fleet = new TestFleet();

    private static JsonNode run(long id) {
        return API.get("/runs/" + id).json();
    }

    private static String verdict(long id) {
        return run(id).at("/result/verdict").asString();
    }

    @Test
    void aMovedRunIsJudgedByItsNewBatteryAndLeavesATrace() {
        String wrong = fleet.add("wrong", Map.of("ratedCca", 1000));
        String right = fleet.add("right");
        long id = fleet.test(wrong, 1, TestFleet.NEW);
        String samples = API.get("/runs/" + id + "/samples.csv").text();
        assertThat(fleet.task(wrong)).isEqualTo("REPLACE");

        API.post("/runs/" + id + "/move", Map.of("battery", right, "reason", "Scanned its neighbour"))
                .json();

        assertThat(verdict(id)).isEqualTo("GOOD");
        assertThat(List.of(fleet.task(wrong), fleet.task(right))).containsExactly("NEVER_TESTED", "NONE");
        assertThat(API.get("/runs/" + id + "/samples.csv").text()).isEqualTo(samples);
        assertThat(API.items("/batteries/" + wrong + "/timeline")
                        .get(0)
                        .path("text")
                        .asString())
                .isEqualTo("admin moved the run from " + wrong + " to " + right
                        + ". Its verdict was “Replace”. Reason: Scanned its neighbour");
        assertThat(API.post("/runs/" + id + "/move", Map.of("battery", right)).problem(409))
                .contains("already");
        assertThat(API.post("/runs/" + id + "/move", Map.of("battery", "nobody"))
                        .problem(404))
                .contains("nobody");
        assertThat(API.items("/runs/" + id + "/changes")).hasSize(1);
    }

    @Test
    void aVoidRunCountsForNothingUntilItIsRestored() {
        String tag = fleet.add("a");
        fleet.test(tag, 9, TestFleet.NEW);
        long id = fleet.test(tag, 1, TestFleet.WORN);
        assertThat(API.put("/runs/" + id + "/void", "{}").problem(400)).contains("reason");

        API.put("/runs/" + id + "/void", "{'reason':'Corroded post'}").json();
        API.put("/runs/" + id + "/void", "{'reason':'Twice'}").json();
        assertThat(fleet.task(tag)).isEqualTo("NONE");
        assertThat(run(id).path("voided").asBoolean()).isTrue();
        assertThat(API.get("/batteries/" + tag + "/trends").json().path("trends"))
                .isEmpty();

        API.send("DELETE", "/runs/" + id + "/void", "").json();
        assertThat(fleet.task(tag)).isEqualTo("REPLACE");
        assertThat(API.items("/runs/" + id + "/changes").stream()
                        .map(change -> change.path("kind").asString()))
                .containsExactly("VOIDED", "RESTORED");
    }

    @Test
    void voidingAChargeTakesBackTheBadCellThatRestedOnIt() {
        String tag = fleet.add("a");
        long charge = fleet.charge(tag, 1);
        fleet.shop.send(
                fleet.shop.message(1, "1", "'type':'start','procedure':'load_test','battery':'" + tag + "'"),
                fleet.shop.message(2, "1", "'type':'samples','t_ms':[0,500],'mv':[10500,10500],'ma':[0,0]"),
                fleet.shop.message(3, "1", "'type':'end','outcome':'refused','reason':'voltage_low'"));
        assertThat(fleet.standing(tag).path("verdict").asString()).isEqualTo("BAD_CELL");

        API.put("/runs/" + charge + "/void", "{'reason':'Another battery'}").json();

        assertThat(fleet.standing(tag).path("verdict").asString()).isEqualTo("CHARGE_AND_RETEST");
    }

    @Test
    void aRunThatIsGoingOnCannotBeMoved() {
        fleet.shop.send(fleet.shop.start(1, "1", "charge", ""));

        assertThat(API.post(
                                "/runs/" + API.onlyRun(fleet.shop.tag).path("id") + "/move",
                                Map.of("battery", fleet.add("b")))
                        .problem(409))
                .contains("Stop it first");
    }

    @Test
    void newThresholdsJudgeNewRunsAndOldOnesKeepTheirsEvenWhenMoved() {
        String tag = fleet.add("a");
        long before = fleet.test(tag, 20, 1.15);
        assertThat(API.put("/thresholds", "{'replacePercent':20}").problem(400)).contains("from 50 to 80");
        assertThat(API.put("/thresholds", "{'goodPercent':65}").problem(400)).contains("cannot be more than");
        assertThat(API.put("/thresholds", "{'goodPrecent':90}").problem(400)).contains("no setting goodPrecent");
        int version = API.put(
                        "/thresholds",
                        "{'goodPercent':95,'retestDays':14,'earlyRetestDays':10,'starterReplacePercent':70,'starterGoodPercent':80}")
                .json()
                .path("version")
                .asInt();
        try {
            assertThat(fleet.task(tag)).isEqualTo("OVERDUE");
            long after = fleet.test(tag, 1, 1.15);
            API.post("/runs/" + before + "/move", Map.of("battery", fleet.add("b")))
                    .json();

            assertThat(List.of(verdict(before), verdict(after))).containsExactly("GOOD", "MARGINAL");
            assertThat(run(before).path("thresholdsVersion").asInt()).isEqualTo(version - 1);
            assertThat(run(after).at("/result/advice").asString()).contains("within 10 days");
            assertThat(API.upload(
                                    "/imports/logs?battery=" + tag,
                                    TestLogs.discharge("2024-03-01T08:00", 3, 39.5)
                                            .getBytes(UTF_8))
                            .json()
                            .at("/capacity/verdict")
                            .asString())
                    .isEqualTo("REPLACE");
            assertThat(API.put("/thresholds", "{'goodPercent':95}")
                            .json()
                            .path("version")
                            .asInt())
                    .isEqualTo(version);
        } finally {
            API.put(
                            "/thresholds",
                            "{'goodPercent':80,'retestDays':60,'earlyRetestDays':30,'starterReplacePercent':50,'starterGoodPercent':60}")
                    .json();
        }
    }

    /** The service's bounds and built-in values must be the firmware's own. */
    @ParameterizedTest
    @EnumSource
    void theFirmwareTakesAChargeProfileUpToItsBoundsAndNoFurther(Chemistry chemistry) {
        BatterySpec battery = BatterySpec.sound(chemistry, 1, 4, 0.5);
        Rating rating = new Rating(chemistry, 1, 4, null, null);
        List<Setting> settings = ChargeProfile.ruleSet(chemistry).settings();
        Function<Map<String, Double>, Simulation> start = values -> new Simulation(
                        Board.REFERENCE, battery, Instant.now(), 1)
                .start(
                        Procedure.CHARGE,
                        "a",
                        new ChargeProfile(new Version("", 2, values, null, null)).applyTo(battery.params(), rating));
        Params builtIn =
                start.apply(Map.of()).cause(Fault.UNCLAMPED).finish().start().params();

        assertThat(Stream.of(Params.CURRENT_MA, Params.CHARGE_MV, Params.FLOAT_MV)
                        .limit(settings.size())
                        .map(builtIn::units))
                .containsExactlyElementsOf(settings.stream()
                        .map(each -> each.unit().equals("C") ? each.usual() * 4 : each.usual())
                        .toList());
        for (Setting setting : settings) {
            for (int side : List.of(-1, 1)) {
                double bound = side < 0 ? setting.least() : setting.most();
                // The float may not pass the charge voltage, so at its lowest that one takes the float along.
                Map<String, Double> values = new HashMap<>(
                        settings.size() == 3
                                ? Map.of(settings.get(2).name(), settings.get(2).least())
                                : Map.of());
                values.put(setting.name(), bound);
                assertThat(start.apply(values)
                                .run(Duration.ofMillis(100))
                                .channel()
                                .phase())
                        .isNotEqualTo("idle");
                values.put(setting.name(), bound + side * 0.001);
                assertThatThrownBy(() -> start.apply(values)).as(setting.name()).hasMessageStartingWith("unsafe_");
            }
        }
    }
}
