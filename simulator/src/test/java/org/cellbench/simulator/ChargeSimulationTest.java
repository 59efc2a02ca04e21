package org.cellbench.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;
import org.cellbench.diagnostics.segments.Throughput;
import org.cellbench.protocol.Outcome;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The chargers in closed loop. Limits are checked on the model's own values as well as on what was recorded. */
class ChargeSimulationTest {
    private static Simulation charge(Board board, BatterySpec battery, Params params) {
        return new Simulation(board, battery, Instant.EPOCH, 1).start(Procedure.CHARGE, "A", params);
    }

    private static Recording charge(BatterySpec battery) {
        return charge(Board.REFERENCE, battery, battery.params().with(Params.DURATION_S, 900))
                .finish();
    }

    private static List<Sample> settled(Recording run, String phase, double afterS) {
        List<Sample> samples = run.curve(phase).samples();
        return samples.stream()
                .filter(each -> each.timeS() > samples.get(0).timeS() + afterS)
                .toList();
    }

    private static Sample last(Curve curve) {
        return curve.samples().get(curve.samples().size() - 1);
    }

    private static void assertHolds(
            List<Sample> samples, ToDoubleFunction<Sample> value, double expected, double percent) {
        assertThat(samples)
                .isNotEmpty()
                .allSatisfy(
                        each -> assertThat(value.applyAsDouble(each)).isCloseTo(expected, withinPercentage(percent)));
    }

    @ParameterizedTest
    @CsvSource({
        "FLOODED,6,40,25,0.2,14.28,13.02",
        "FLOODED,6,40,35,0.85,13.95,12.69",
        "FLOODED,12,40,25,0.85,28.56,26.04",
        "AGM,3,100,25,0.85,7.35,6.85",
        "GEL,6,7,25,0.85,14.1,13.5",
        "FLOODED,1,250,25,0.85,2.38,2.17"
    })
    void leadAcidHoldsEachStage(
            Chemistry chemistry, int cells, double ah, double tempC, double soc, double topVolts, double floatVolts) {
        Recording run = charge(BatterySpec.sound(chemistry, cells, ah, soc).withState(soc, tempC, 1));

        assertThat(run.phases()).containsExactly("rest", "bulk", "absorption", "float", "recovery");
        assertHolds(settled(run, "bulk", 5), Sample::amps, ah / 10, 3);
        assertHolds(run.curve("absorption").samples(), Sample::volts, topVolts, 1);
        assertThat(last(run.curve("absorption")).amps()).isCloseTo(ah / 50, withinPercentage(3));
        assertHolds(settled(run, "float", 180), Sample::volts, floatVolts, 1);
        assertThat(run.curve().samples().size()).isLessThan((int) run.curve().durationS() / 5);
        assertThat(Throughput.of(run.curve()).chargedAh() * 1000)
                .isCloseTo(run.end().figures().number("mah").orElseThrow(), withinPercentage(0.5));
        assertThat(run.end().outcome()).isEqualTo(Outcome.COMPLETED);
    }

    @Test
    void aDeeplyDischargedBatteryIsTrickledFirst() {
        BatterySpec battery = BatterySpec.sound(Chemistry.FLOODED, 6, 40, -0.064);
        Recording run = charge(Board.REFERENCE, battery, battery.params())
                .run(Duration.ofMinutes(30))
                .cause(Fault.UNCLAMPED)
                .finish();

        assertHolds(settled(run, "trickle", 5), Sample::amps, 0.4, 3);
        assertThat(last(run.curve("trickle")).volts()).isCloseTo(10.5, withinPercentage(1));
        assertThat(run.phases()).containsExactly("rest", "trickle", "bulk");
    }

    @ParameterizedTest
    @CsvSource({
        "LI_ION,0.95,0,1,4.1",
        "LI_ION,0.95,0.86,1,4.1",
        "LI_ION,0.95,0.5,3,4.1",
        "LIFEPO4,3.2,0.7,1,3.6",
        "LIFEPO4,3.2,1,1,3.6"
    })
    void lithiumNeverPassesItsVoltageAndEndsAtZero(
            Chemistry chemistry, double ah, double soc, double wear, double setVolts) {
        BatterySpec cell = BatterySpec.sound(chemistry, 1, ah, soc).withState(soc, 25, wear);
        Simulation simulation = charge(Board.REFERENCE, cell, cell.params()).run(Duration.ofMillis(1100));
        double highestVolts = 0;
        while (simulation.bench().isPowered(0)) {
            simulation.step();
            highestVolts =
                    Math.max(highestVolts, simulation.bench().terminals(0).volts());
        }
        Recording run = simulation.finish();

        assertThat(highestVolts).isBetween(setVolts * 0.999, setVolts * 1.005);
        assertThat(last(run.curve()).amps()).isCloseTo(0, within(0.002));
        assertThat(run.end().outcome()).isEqualTo(Outcome.COMPLETED);
        if (soc == 0) {
            assertHolds(settled(run, "constant_current", 5), Sample::amps, 0.38, 3);
            assertThat(last(run.curve("constant_voltage")).amps()).isCloseTo(0.095, withinPercentage(10));
        }
    }

    @Test
    void aStepFrom5To15AmpsOnABankCellDoesNotOvershoot() {
        BatterySpec cell = BatterySpec.sound(Chemistry.FLOODED, 1, 250, 0.5);
        Simulation simulation = charge(Board.REFERENCE, cell, cell.params().with(Params.CURRENT_MA, 5000))
                .run(Duration.ofSeconds(30))
                .adjust(15);
        double highestAmps = 0;
        for (int step = 1; step <= 3000; step++) {
            simulation.step();
            double amps = simulation.bench().terminals(0).amps();
            highestAmps = Math.max(highestAmps, amps);
            assertThat(step < 200 || amps > 14.85).isTrue();
        }
        assertThat(highestAmps).isBetween(15.0, 15.3);
    }

    @ParameterizedTest
    @CsvSource({"NIMH,1", "NICD,6"})
    void nickelEndsSoonAfterItIsFull(Chemistry chemistry, int cells) {
        Recording run = charge(BatterySpec.sound(chemistry, cells, 2, 0.7));

        assertThat(run.end().outcome()).isEqualTo(Outcome.COMPLETED);
        assertThat(Throughput.of(run.curve()).chargedAh()).isBetween(0.6, 0.66);
    }

    @Test
    void theClassicRelayChargerFillsABattery() {
        BatterySpec battery = BatterySpec.sound(Chemistry.FLOODED, 6, 40, 0.9);
        Recording run = charge(Board.CLASSIC, battery, battery.params()).finish();

        assertThat(run.end().outcome()).isEqualTo(Outcome.COMPLETED);
        assertThat(last(run.curve("charging")).volts()).isGreaterThan(14.3);
        assertThat(run.end().figures().number("mah").orElseThrow()).isBetween(3800.0, 4200.0);
    }

    @Test
    void aServiceTurnsAFlatBatteryIntoOneThatCanBeJudged() {
        BatterySpec battery = BatterySpec.sound(Chemistry.FLOODED, 6, 40, 0.4);
        Params params = battery.params()
                .with(Params.SERVICE, true)
                .with(Params.CURRENT_MA, 12000)
                .with(Params.DURATION_S, 600);
        List<Recording> runs = Simulation.of(Procedure.LOAD_TEST, battery, "A", params, Instant.EPOCH, 1)
                .runs();

        assertThat(runs)
                .extracting(run -> run.start().procedure())
                .containsExactly(Procedure.LOAD_TEST, Procedure.CHARGE, Procedure.MONITOR, Procedure.LOAD_TEST);
        assertThat(runs.get(0).end().reason()).isEqualTo("voltage_low");
        assertThat(runs.get(3).end().testerVerdict()).isEqualTo("pass");
    }
}
