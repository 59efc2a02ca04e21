package org.cellbench.diagnostics.segments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Curves;
import org.cellbench.diagnostics.Sample;
import org.cellbench.diagnostics.analysis.Analysis;
import org.cellbench.diagnostics.analysis.Shape;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SegmentsTest {
    private static List<Kind> kinds(Curves curves) {
        return curves.segments().stream().map(Segment::kind).toList();
    }

    @Test
    void eachDirectionIsCountedAndTheSwitchingIsNot() {
        Curves curves = new Curves().rest(10, 13).ramp(60, -2, -4, 12, 12).load(120, 1, 13, 13);

        assertThat(kinds(curves)).containsExactly(Kind.REST, Kind.DISCHARGE, Kind.CHARGE);
        assertThat(Throughput.of(curves.curve()))
                .usingRecursiveComparison()
                .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-9, Double.class)
                .isEqualTo(new Throughput(3, 36, 2, 26));
        assertThat(curves.segments().get(1).meanA()).isCloseTo(3, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"0.035,0.5", "0.12,5", "0.4,120"})
    void aSensorsOffsetAtRestIsNoDischarge(double offset, double amps) {
        assertThat(kinds(new Curves()
                        .load(600, -offset, 13.1, 13)
                        .load(60, -amps, 12.5, 11)
                        .load(600, -offset, 11.2, 11.5)))
                .containsExactly(Kind.REST, Kind.DISCHARGE, Kind.REST);
    }

    @Test
    void norIsItWhenThereIsNothingElse() {
        assertThat(kinds(new Curves().load(60, -0.02, 14, 13.1).load(600, -0.02, 13.1, 13)))
                .containsExactly(Kind.REST);
    }

    @Test
    void aFaintLoadThatEmptiesTheBatteryIsOne() {
        assertThat(kinds(new Curves().load(600, -0.000_02, 3, 2))).containsExactly(Kind.DISCHARGE);
        assertThat(kinds(new Curves().load(6000, -0.01, 9, 6))).containsExactly(Kind.DISCHARGE);
        assertThat(kinds(new Curves().load(1200, -0.02, 4.2, 3).rest(10, 3.2).load(20, 1, 3.5, 4.2)))
                .containsExactly(Kind.DISCHARGE, Kind.REST, Kind.CHARGE);
    }

    @Test
    void aChargesFaintTailBelongsToIt() {
        List<Segment> segments = new Curves()
                .load(60, 1, 3.6, 4.2)
                .ramp(100, 1, 0.01, 4.2, 4.2)
                .rest(10, 4.18)
                .segments();

        assertThat(segments.get(0).durationS()).isEqualTo(161 * 60);
    }

    @ParameterizedTest
    @CsvSource({"11.8,6,counted for it", "12,4,left out"})
    void aGapIsNamedAndCountedOnlyIfTheVoltageWentOn(double resumedVolts, double ah, String warning) {
        Segments segments = Segments.of(new Curves()
                .load(60, -2, 12.2, 12)
                .silence(60)
                .load(60, -2, resumedVolts, resumedVolts - 0.2)
                .curve());

        assertThat(segments.list()).singleElement().satisfies(discharge -> {
            assertThat(discharge.ah()).isCloseTo(ah, within(1e-9));
            assertThat(discharge.hasGaps()).isTrue();
        });
        assertThat(segments.warnings()).singleElement().asString().contains("a gap of 3600 s", "from 3600 s", warning);
    }

    @Test
    void aBatteryRechargedInAGapStartsAnotherDischarge() {
        assertThat(kinds(new Curves().load(60, -2, 12.6, 10.5).silence(900).load(60, -2, 12.6, 10.5)))
                .containsExactly(Kind.DISCHARGE, Kind.DISCHARGE);
    }

    @ParameterizedTest
    @CsvSource({"10,false", "40,true"})
    void aSilenceBeforeALoadIsAGapIfLongerThanTheRestsOwnSteps(double minutes, boolean gap) {
        Segments segments = Segments.of(new Curves()
                .every(600)
                .rest(60, 12.8)
                .silence(minutes)
                .every(60)
                .load(300, -2, 12.4, 10.5)
                .curve());

        assertThat(segments.list().get(1).hasGaps()).isEqualTo(gap);
        assertThat(segments.warnings()).hasSize(gap ? 1 : 0);
    }

    @Test
    void aFloatBelongsToItsChargeThoughNoCurrentFlowsOnTheWayDown() {
        Curves full = new Curves()
                .load(480, 4, 11.8, 14.28)
                .ramp(120, 4, 0.8, 14.28, 14.28)
                .load(5, 0, 14, 13.1)
                .load(60, 0.2, 13.02, 13.02);

        assertThat(full.segments())
                .singleElement()
                .satisfies(charge -> assertThat(charge.stages())
                        .last()
                        .extracting(Stage::name)
                        .isEqualTo(Stage.Name.FLOAT));
        assertThat(kinds(new Curves().load(60, 4, 12, 13).rest(5, 12.5).load(60, 4, 12.6, 13.5)))
                .containsExactly(Kind.CHARGE, Kind.REST, Kind.CHARGE);
    }

    @Test
    void aChangeOfSamplingRateIsNoGap() {
        assertThat(Segments.of(new Curves()
                                .every(0.1)
                                .load(1, -2, 12.6, 12.5)
                                .every(300)
                                .load(60, -2, 12.5, 11)
                                .every(1)
                                .load(5, -2, 11, 10.5)
                                .curve())
                        .warnings())
                .isEmpty();
    }

    @Test
    void aChargeFallsIntoItsFourStages() {
        Segment charge = new Curves()
                .load(30, 0.4, 10, 10.5)
                .load(480, 4, 11.8, 14.28)
                .ramp(120, 4, 0.8, 14.28, 14.28)
                .load(60, 0.2, 13.02, 13.02)
                .segments()
                .get(0);

        assertThat(charge.stages()).extracting(Stage::name).containsExactly(Stage.Name.values());
        assertThat(charge.stages())
                .zipSatisfy(
                        List.of(30, 480, 120, 60),
                        (stage, minutes) -> assertThat(stage.durationS() / 60).isCloseTo(minutes, within(7.0)));
        assertThat(charge.stages().stream().mapToDouble(Stage::ah).sum()).isCloseTo(charge.ah(), within(1e-9));
        assertThat(charge.endsFull()).isTrue();
        assertThat(new Curves().load(480, 4, 11.8, 14).segments().get(0).endsFull())
                .isFalse();
    }

    @Test
    void aCycleGivesItsEfficiencyAndTheMeanOfItsCurves() {
        List<Cycle> cycles = Cycle.allIn(new Curves()
                .load(30, -1, 3.5, 3)
                .load(100, 1, 3.2, 4.2)
                .rest(10, 4.1)
                .load(95, -1, 4, 3)
                .segments());

        assertThat(cycles).singleElement().satisfies(cycle -> {
            assertThat(cycle.coulombicEfficiency()).isCloseTo(0.95, within(1e-9));
            assertThat(cycle.ocvVolts().get(4)).isCloseTo(3.3, within(1e-9));
        });
    }

    @Test
    void aChargeAndADischargeBetweenOtherStatesAreNoCycle() {
        assertThat(Cycle.allIn(new Curves()
                        .rest(10, 3.7)
                        .load(80, 1, 3.8, 4.2)
                        .load(75, -1, 4, 3)
                        .segments()))
                .isEmpty();
        assertThat(Cycle.allIn(new Curves()
                        .rest(10, 4.2)
                        .load(75, -1, 4, 3)
                        .load(80, 1, 3.2, 3.9)
                        .segments()))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "15,-126,LOAD_TEST",
        "150,-126,MONITOR",
        "15,-3,MONITOR",
        "7200,-3,CAPACITY_TEST",
        "7200,4,CHARGE",
        "7200,0,MONITOR"
    })
    void theShapeNamesTheProcedure(double seconds, double amps, Shape expected) {
        Curve curve = new Curve(List.of(
                new Sample(0, 12.7, 0, 25), new Sample(1, 12, amps, 25), new Sample(1 + seconds, 11, amps, 25)));

        assertThat(Shape.of(curve, Analysis.of(curve))).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"6.3,9.9,LOAD_TEST", "12.7,9,LOAD_TEST", "25.3,15,LOAD_TEST", "12.7,8,MONITOR", "4.1,15,MONITOR"})
    void aLoadTestMayBeShortAndOf6Or24V(double restVolts, double seconds, Shape expected) {
        Curve curve = new Curve(List.of(
                new Sample(0, restVolts, 0, 25),
                new Sample(1, 0.9 * restVolts, -100, 25),
                new Sample(1 + seconds, 0.88 * restVolts, -100, 25)));

        assertThat(Shape.of(curve, Analysis.of(curve))).isEqualTo(expected);
    }
}
