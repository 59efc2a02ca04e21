package org.cellbench.service.runs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.cellbench.service.testing.TestService.API;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.Quantity;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Board;
import org.cellbench.simulator.Condition;
import org.cellbench.simulator.Fault;
import org.cellbench.simulator.Recording;
import org.cellbench.simulator.Simulation;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** What the firmware core publishes for each procedure, as the service stores and words it. */
class ProceduresTest {
    private static final BatterySpec CAR = BatterySpec.sound(Chemistry.FLOODED, 6, 60, 0.9);
    private static final Instant EARLIER = Instant.parse("2025-03-04T09:00:00Z");

    private final Workshop shop = new Workshop();

    @BeforeEach
    void register() {
        API.register(shop.tag, shop.site);
    }

    private static Simulation calibrated(long seed) {
        return new Simulation(Board.REFERENCE, CAR.withCells(3), EARLIER, seed)
                .start(Procedure.CALIBRATION, null, Params.NONE.with(Params.QUANTITY, "voltage"))
                .run(Duration.ofSeconds(30))
                .reference("low", Quantity.VOLTAGE)
                .clampOn(CAR)
                .run(Duration.ofSeconds(30))
                .reference("high", Quantity.VOLTAGE)
                .run(Duration.ofSeconds(1));
    }

    private String reasonCodes() {
        return API.awaitVerdict(shop.tag, "GOOD").at("/result/reasonCodes").toString();
    }

    @ParameterizedTest
    @CsvSource({
        "OVERHEATED,10,Let things cool",
        "PROBE_OPEN,10,Plug it in",
        "REVERSED,0,Put red on +",
        "UNCLAMPED,0,Clamp it on",
        "UNCLAMPED,10,Check the clamps",
        "RUNAWAY,10,power stage",
        "OPEN_CELL,10,replace the battery",
        "FUSE_BLOWN,10,Check the fuse",
        "CONVERTER_DEAD,10,Check the tester’s wiring"
    })
    void aFaultArrivesInWordsThatSayWhatToDo(Fault fault, int atS, String advice) {
        shop.send(Workshop.asText(new Simulation(Board.REFERENCE, CAR, EARLIER, 1)
                .start(Procedure.CHARGE, shop.tag, CAR.params())
                .run(Duration.ofSeconds(atS))
                .cause(fault)
                .finish()));

        assertThat(API.onlyRun(shop.tag).path("outcome").asString()).isEqualTo(atS == 0 ? "refused" : "fault");
        assertThat(API.onlyRun(shop.tag).path("reasonText").asString()).contains(advice);
    }

    @Test
    void aResultKeepsItsVerdictAndWarnsUntilItsCalibrationIsOnRecord() {
        List<Recording> runs = calibrated(1)
                .start(Procedure.LOAD_TEST, shop.tag, CAR.params())
                .finish()
                .runs();

        shop.send(Workshop.asText(runs.get(1)));
        assertThat(reasonCodes()).contains("NOT_CALIBRATED");

        shop.send(Workshop.asText(runs.get(0)));
        assertThat(reasonCodes()).doesNotContain("NOT_CALIBRATED");
        JsonNode dates = API.get("/testers/" + shop.tester + "/calibration").json();
        assertThat(Instant.parse(dates.path("voltageAt").asString())).isEqualTo(EARLIER);
        assertThat(dates.path("currentAt").isNull()).isTrue();
    }

    @Test
    void aCalibrationThatTheTesterHasLostDoesNotCount() {
        shop.send(Workshop.asText(calibrated(1).finish()));
        shop.send(shop.loadTest(Condition.HEALTHY, 2));

        assertThat(reasonCodes()).contains("NOT_CALIBRATED");
    }

    @Test
    void aPulseTestIsStoredWithItsCircuit() {
        BatterySpec cell = BatterySpec.sound(Chemistry.FLOODED, 1, 250, 0.6);
        shop.send(Workshop.asText(Simulation.of(Procedure.PULSE_TEST, cell, shop.tag, cell.params(), EARLIER, 1)));

        assertThat(API.onlyRun(shop.tag).at("/pulseFit/r1Ohms").asDouble()).isCloseTo(0.0036, withinPercentage(5));
    }

    @Test
    void aMessageSentAgainMayNameMoreAsDropped() {
        String end = "'type':'end','outcome':'completed','figures':{'mah':-23700}";
        shop.send(shop.start(1, "1", "capacity_test", ""), shop.message(9, "1", end));
        assertThat(API.onlyRun(shop.tag).path("state").asString()).isEqualTo("open");

        shop.send(shop.message(9, "1", end + ",'dropped':[[2,8]]"));

        assertThat(API.onlyRun(shop.tag).path("missingMessages").asInt()).isEqualTo(7);
        assertThat(API.onlyRun(shop.tag).at("/figures/mah").asInt()).isEqualTo(-23_700);
        assertThat(shop.reasonsSetAside()).isEmpty();
    }

    @Test
    void aRunFromTheButtonsIsJudgedOnceItsBatteryIsNamed() {
        shop.send(Workshop.asText(new Simulation(Board.REFERENCE, CAR, EARLIER, 1)
                .start(Procedure.LOAD_TEST, null, CAR.params())
                .finish()));
        String route = API.allItems("/runs?site=" + shop.site).stream()
                .filter(run -> run.path("tester").asString().equals(shop.tester))
                .map(run -> "/runs/" + run.path("id") + "/battery")
                .findFirst()
                .orElseThrow();
        String body = "{\"battery\":\"" + shop.tag + "\"}";

        assertThat(API.send("PUT", route, "{\"battery\":\"nobody\"}").problem(404))
                .contains("nobody");
        assertThat(API.send("PUT", route, body).json().at("/result/verdict").asString())
                .isEqualTo("GOOD");
        assertThat(API.send("PUT", route, body).problem(409)).contains("no battery");
    }
}
