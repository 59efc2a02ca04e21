package org.cellbench.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;
import org.cellbench.diagnostics.cranking.CcaStandard;
import org.cellbench.diagnostics.cranking.Circumstances;
import org.cellbench.diagnostics.cranking.Grade;
import org.cellbench.diagnostics.cranking.LoadTestGrader;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.cranking.Thresholds;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.diagnostics.logs.RecordedLog;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.UpMessage;
import org.hipparchus.analysis.solvers.UnivariateSolverUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadTestSimulationTest {
    private static final Instant NOW = Instant.parse("2026-01-05T09:00:00Z");

    private static Recording run(BatterySpec battery, long seed) {
        return Simulation.of(
                Procedure.LOAD_TEST,
                battery,
                "Ônibus \"7\"",
                battery.withCells(6).params(),
                NOW,
                seed);
    }

    @ParameterizedTest
    @CsvSource({
        "HEALTHY,60,500,false,GOOD,pass",
        "HEALTHY,180,1000,false,GOOD,",
        "HEALTHY,18,250,false,GOOD,pass",
        "AGED,60,500,false,REPLACE,fail",
        "AGED,100,700,false,REPLACE,",
        "FLAT,60,500,false,CHARGE_AND_RETEST,",
        "SHORTED_CELL,60,500,true,BAD_CELL,",
        "SHORTED_CELL,60,500,false,CHARGE_AND_RETEST,",
        "LOOSE_CLAMP,60,500,false,INVALID,any"
    })
    void eachConditionGetsItsVerdictWhateverTheNoise(
            Condition condition, double ah, int cca, boolean charged, Verdict verdict, String testerVerdict) {
        for (long seed = 1; seed <= 20; seed++) {
            Recording test = run(condition.battery(Chemistry.FLOODED, ah, cca), seed);
            var ending = Circumstances.Ending.valueOf(test.end().outcome().name());
            Grade grade = LoadTestGrader.grade(
                    test.curve(),
                    new Rating(Chemistry.FLOODED, 6, ah, cca, CcaStandard.SAE),
                    new Circumstances(ending, test.end().reason(), false, charged, Circumstances.Instrument.UNKNOWN),
                    Thresholds.DEFAULT);

            assertThat(grade.verdict()).as("seed %d", seed).isEqualTo(verdict);
            if (!"any".equals(testerVerdict)) {
                assertThat(test.end().testerVerdict()).isEqualTo(testerVerdict);
            }
        }
    }

    @Test
    void theCoreRecordsRestLoadAndRecoveryAndTheModelsResistanceShows() {
        Recording test = run(Condition.HEALTHY.battery(Chemistry.FLOODED, 60, 500), 1);
        List<Sample> samples = test.curve().samples();
        var start = (UpMessage.Start) test.messages().get(0);

        assertThat(start.battery()).isEqualTo("Ônibus \"7\"");
        assertThat(start.unixMs()).isEqualTo(NOW.toEpochMilli());
        assertThat(samples)
                .hasSize(211)
                .filteredOn(sample -> sample.amps() < -100)
                .hasSize(150);
        double stepOhms = (samples.get(161).volts() - samples.get(160).volts())
                / -samples.get(160).amps();
        assertThat(stepOhms).isBetween(0.005, 0.01);
    }

    /** By the trade's definition: 1.4 times the steady current that takes it to 1.6 V a cell in 15 s. */
    private static double trueCca(BatterySpec spec) {
        return 1.4
                * UnivariateSolverUtils.solve(
                        amps -> {
                            BatteryModel battery = new BatteryModel(spec);
                            for (int step = 0; step < 1500; step++) {
                                battery.pass(-amps, 0.01);
                            }
                            return battery.volts() - amps * battery.ohms() - 1.6 * spec.cells();
                        },
                        1,
                        spec.ratedCca());
    }

    @ParameterizedTest
    @CsvSource({"FLOODED,6,60,500,4", "AGM,6,70,760,4", "EFB,6,45,380,3", "AGM,6,18,250,2", "FLOODED,3,100,600,4"})
    void theLoadThatARatingChoosesFindsTheModelsCca(Chemistry chemistry, int cells, double ah, int cca, int resistors) {
        for (double wear : new double[] {1, 1.2, 1.35, 1.6, 2.5}) {
            BatterySpec battery = Condition.HEALTHY
                    .battery(chemistry, ah, cca)
                    .withCells(cells)
                    .withState(1, 25, wear);
            Recording test = Simulation.of(Procedure.LOAD_TEST, battery, "A", battery.ratedParams(), NOW, 1);
            Grade grade = LoadTestGrader.grade(
                    test.curve(),
                    new Rating(chemistry, cells, ah, cca, CcaStandard.SAE),
                    Circumstances.of(Circumstances.Ending.COMPLETED),
                    Thresholds.DEFAULT);

            assertThat(trueCca(battery)).isCloseTo(cca / wear, withinPercentage(3));
            assertThat(test.start().params().number(Params.RESISTORS)).contains((double) resistors);
            assertThat(grade.load().secondLevelAmps())
                    .isLessThan(0.75 * grade.load().loadAmps());
            assertThat(trueCca(battery))
                    .isBetween(grade.cca().low(), grade.cca().high());
            assertThat(grade.cca().estimate()).isCloseTo(trueCca(battery), withinPercentage(8));
        }
    }

    @Test
    void theModelsSagGrowsLessThanItsCurrent() {
        BatterySpec battery = Condition.HEALTHY.battery(Chemistry.FLOODED, 60, 500);
        List<Sample> samples = Simulation.of(Procedure.LOAD_TEST, battery, "A", battery.ratedParams(), NOW, 1)
                .curve()
                .samples();
        ToDoubleFunction<Sample> ohms = each -> (samples.get(0).volts() - each.volts()) / -each.amps();

        assertThat(ohms.applyAsDouble(samples.get(180))).isGreaterThan(1.2 * ohms.applyAsDouble(samples.get(160)));
    }

    @Test
    void aSeedFixesTheWholeRun() {
        BatterySpec battery = Condition.LOOSE_CLAMP.battery(Chemistry.AGM, 70, 700);

        assertThat(run(battery, 5)).isEqualTo(run(battery, 5)).isNotEqualTo(run(battery, 6));
    }

    @ParameterizedTest
    @CsvSource({"12,25,voltage_high", "24,25,sensor_saturated", "3,25,voltage_low", "6,55,too_hot"})
    void theCoreRefusesWhatItMustNotLoad(int cells, double tempC, String reason) {
        Recording test = run(
                Condition.HEALTHY
                        .battery(Chemistry.FLOODED, 60, 500)
                        .withCells(cells)
                        .withState(1, tempC, 1),
                1);

        assertThat(test.end().reason()).isEqualTo(reason);
        assertThat(test.curve().samples()).isNotEmpty().allMatch(sample -> Math.abs(sample.amps()) < 1);
    }

    @Test
    void aRecordedCurveGetsTheSameBootOnlyForTheSameBattery() throws Exception {
        Curve curve =
                run(Condition.HEALTHY.battery(Chemistry.FLOODED, 60, 500), 1).curve();
        RecordedLog log = new RecordedLog(curve, null, true, List.of(), Map.of(), null);
        List<UpMessage> first = Playback.asRun(log, Procedure.LOAD_TEST, "A");

        assertThat(new Recording(first).curve()).isEqualTo(curve);
        assertThat(Playback.asRun(log, Procedure.LOAD_TEST, "A")).isEqualTo(first);
        assertThat(Playback.asRun(log, Procedure.LOAD_TEST, "B").get(0).header())
                .isNotEqualTo(first.get(0).header());
    }
}
