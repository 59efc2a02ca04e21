package org.cellbench.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.pulse.TheveninFit;
import org.cellbench.diagnostics.runtime.ChargeLeftTable;
import org.cellbench.diagnostics.runtime.MinutesLeft;
import org.cellbench.diagnostics.runtime.ReferenceCurve;
import org.cellbench.diagnostics.segments.Segments;
import org.cellbench.diagnostics.segments.Throughput;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.junit.jupiter.api.Test;

class DischargeSimulationTest {
    private static final BatterySpec BATTERY = BatterySpec.sound(Chemistry.FLOODED, 6, 38, 1);

    private static Simulation discharge(double amps, Object table) {
        Params params =
                BATTERY.params().withThousandths(Params.CURRENT_MA, amps).with(Params.CHARGE_LEFT, table);
        return new Simulation(Board.REFERENCE, BATTERY, Instant.EPOCH, 1).start(Procedure.CAPACITY_TEST, "A", params);
    }

    @Test
    void twentyAmpsHoldToTheCutoffAndTheThinnedCurveKeepsTheCharge() {
        Simulation simulation = discharge(20, null).run(Duration.ofSeconds(3));
        double worstAmps = 0;
        double lastVolts = 0;
        long steps = 0;
        for (; simulation.bench().isPowered(0); steps++) {
            simulation.step();
            worstAmps =
                    Math.max(worstAmps, Math.abs(simulation.bench().terminals(0).amps() + 20));
            lastVolts = simulation.bench().terminals(0).volts();
        }
        Recording run = simulation.finish();
        double trueAh = 20 * (steps / 100.0 + 2) / 3600;

        assertThat(worstAmps).isLessThan(0.2);
        assertThat(lastVolts).isCloseTo(10.5, within(0.01));
        assertThat(Throughput.of(run.curve()).dischargedAh()).isCloseTo(trueAh, withinPercentage(0.05));
        assertThat(run.end().figures().number("mah").orElseThrow() / -1000).isCloseTo(trueAh, withinPercentage(0.05));
        assertThat(run.curve().samples().size()).isLessThan((int) (steps / 10 / 50));
    }

    @Test
    void minutesLeftComeFromCurvesAtOtherCurrents() {
        List<ReferenceCurve> references = Stream.of(15, 25)
                .map(amps -> discharge(amps, null).finish().curve())
                .flatMap(curve -> ReferenceCurve.allIn(curve, Segments.of(curve).list(), 1).stream())
                .toList();
        Simulation simulation = discharge(
                20,
                MinutesLeft.from(references, 10.5, null)
                        .flatMap(ChargeLeftTable::of)
                        .orElseThrow());
        List<Long> shownAtEachTenMinutes = new ArrayList<>();
        while (simulation.run(Duration.ofMinutes(10)).bench().isPowered(0)) {
            shownAtEachTenMinutes.add(simulation.channel().run().minutesLeft());
        }
        double wholeMinutes = simulation.finish().curve("discharge").durationS() / 60;

        assertThat(shownAtEachTenMinutes).hasSizeGreaterThan(5);
        for (int i = 0; i < shownAtEachTenMinutes.size(); i++) {
            assertThat((double) shownAtEachTenMinutes.get(i))
                    .isCloseTo(wholeMinutes - 10 * (i + 1), within(wholeMinutes * 0.05));
        }
    }

    @Test
    void theLargeCellIsRecoveredWithin5PercentUnderAnyOfFiftyNoises() {
        BatterySpec cell = BatterySpec.sound(Chemistry.FLOODED, 1, 250, 0.6);
        assertThat(LongStream.rangeClosed(1, 50)
                        .mapToObj(seed -> Simulation.of(
                                        Procedure.PULSE_TEST, cell, "A", cell.params(), Instant.EPOCH, seed)
                                .curve()))
                .allSatisfy(curve -> {
                    TheveninFit fit = TheveninFit.of(curve).orElseThrow();
                    assertThat(List.of(fit.r0Ohms() / 0.0016, fit.r1Ohms() / 0.0036, fit.c1Farads() / 200))
                            .allMatch(ratio -> Math.abs(ratio - 1) <= 0.05);
                });
    }

    private static TheveninFit pulse(BatterySpec battery) {
        return TheveninFit.of(Simulation.of(Procedure.PULSE_TEST, battery, "A", battery.params(), Instant.EPOCH, 1)
                        .curve())
                .orElseThrow();
    }

    @Test
    void aPulseFindsTheModelsCircuit() {
        TheveninFit fit = pulse(BatterySpec.sound(Chemistry.LI_ION, 1, 2.5, 0.6));

        assertThat(fit.r0Ohms()).isCloseTo(0.060, withinPercentage(10));
        assertThat(fit.r1Ohms()).isCloseTo(0.080, withinPercentage(10));
        assertThat(fit.c1Farads()).isCloseTo(187, withinPercentage(10));
    }

    @Test
    void aPulseTellsAStarterBatterysResistanceFromItsElectrodes() {
        BatterySpec battery = BatterySpec.sound(Chemistry.FLOODED, 6, 60, 0.95);

        assertThat(pulse(battery).r0Ohms()).isCloseTo(new BatteryModel(battery).ohms(), withinPercentage(10));
    }
}
