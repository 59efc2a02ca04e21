package org.cellbench.diagnostics.cranking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;
import org.cellbench.diagnostics.cranking.Circumstances.Ending;
import org.cellbench.diagnostics.cranking.Circumstances.Instrument;
import org.cellbench.diagnostics.cranking.Reason.Code;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadTestGraderTest {
    private static final Rating CAR = rating(60, 500);
    private static final Circumstances COMPLETED = Circumstances.of(Ending.COMPLETED);

    private static Rating rating(double ah, Integer cca) {
        return new Rating(Chemistry.FLOODED, 6, ah, cca, CcaStandard.SAE);
    }

    /** 1 s of rest, 15 s of load and 2 s of recovery, every 100 ms. */
    private static List<Sample> curve(double tempC, double restV, double loadV, double amps, double r0Milliohms) {
        double stepV = amps * r0Milliohms / 1000;
        List<Sample> samples = new ArrayList<>();
        for (int i = 0; i <= 180; i++) {
            double volts =
                    i <= 10 ? restV : i <= 160 ? loadV + (restV - stepV - loadV) * (160 - i) / 150 : loadV + stepV;
            samples.add(new Sample(i / 10.0, volts, i > 10 && i <= 160 ? -amps : 0, tempC));
        }
        return samples;
    }

    private static List<Sample> healthy() {
        return curve(25, 12.7, 11.3, 126, 5.5);
    }

    private static List<Sample> changed(double fromS, double toS, double addVolts, double timesAmps) {
        return healthy().stream()
                .map(s -> s.timeS() < fromS || s.timeS() > toS
                        ? s
                        : new Sample(s.timeS(), s.volts() + addVolts, s.amps() * timesAmps, s.tempC()))
                .toList();
    }

    private static List<Sample> without(double fromS, double toS) {
        return healthy().stream()
                .filter(s -> s.timeS() < fromS || s.timeS() > toS)
                .toList();
    }

    private static Grade grade(List<Sample> samples, Rating rating, Circumstances circumstances) {
        return LoadTestGrader.grade(new Curve(samples), rating, circumstances, Thresholds.DEFAULT);
    }

    private static Grade grade(List<Sample> samples) {
        return grade(samples, CAR, COMPLETED);
    }

    private static Circumstances on(Instrument instrument) {
        return new Circumstances(Ending.COMPLETED, null, false, false, instrument);
    }

    private static List<Code> codes(Grade grade) {
        return grade.reasons().stream().map(Reason::code).toList();
    }

    private static void assertInvalid(Grade grade, Code why) {
        assertThat(grade.verdict()).isEqualTo(Verdict.INVALID);
        assertThat(codes(grade)).containsExactly(why);
        assertThat(grade.cca()).isNull();
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            60,  500,  25, 12.70, 11.30, 126, 5.5, GOOD
            60,  500,  25, 12.60, 10.90, 128, 8,   MARGINAL
            60,  500,  25, 12.60, 9.70,  250, 9,   MARGINAL
            60,  500,  25, 12.60, 9.40,  250, 10,  REPLACE
            60,  500,  -7, 12.60, 9.40,  250, 10,  GOOD
            60,  500,  25, 12.30, 11.10, 126, 5.5, GOOD_RECHARGE
            60,  500,  25, 12.30, 10.20, 124, 10,  CHARGE_AND_RETEST
            18,  ,     25, 12.80, 10.50, 64,  20,  GOOD
            18,  ,     25, 12.80, 10.30, 62,  22,  REPLACE
            180, 1000, 25, 12.70, 11.10, 270, 3,   GOOD
            """)
    void aBatteryOf6Or24VGetsTheVerdictOfA12VOneWithTheSameCells(
            double ah, Integer cca, double tempC, double restV, double loadV, double amps, double r0, Verdict verdict) {
        Grade twelve = grade(curve(tempC, restV, loadV, amps, r0), rating(ah, cca), COMPLETED);
        assertThat(twelve.verdict()).isEqualTo(verdict);

        for (int cells : new int[] {3, 12}) {
            double scale = cells / 6.0;
            Grade other = grade(
                    curve(tempC, restV * scale, loadV * scale, amps, r0 * scale),
                    new Rating(Chemistry.FLOODED, cells, ah, cca, CcaStandard.SAE),
                    COMPLETED);

            assertThat(other.verdict()).isEqualTo(verdict);
            assertThat(other.cca().estimate()).isCloseTo(twelve.cca().estimate(), within(0.01));
            assertThat(other.cca().high()).isCloseTo(twelve.cca().high(), within(0.01));
            assertThat(other.chargeHours()).isEqualTo(twelve.chargeHours());
            assertThat(other.restVolts()).isEqualTo(restV * scale);
        }
    }

    @Test
    void aBatteryJustOnTheTradesRejectLineIsAt70PercentAndIsNotCondemned() {
        Grade grade = grade(curve(25, 12.7, 9.6, 250, 9));

        assertThat(grade.cca().estimate()).isCloseTo(350, within(0.01));
        assertThat(grade.verdict()).isEqualTo(Verdict.MARGINAL);
        assertThat(codes(grade)).doesNotContain(Code.LOAD_TOO_LIGHT);
    }

    @Test
    void aMarginalFromALightLoadNamesTheLoadThatWouldSettleIt() {
        assertThat(grade(curve(25, 12.6, 10.9, 128, 8)).reasons())
                .contains(new Reason(Code.LOAD_TOO_LIGHT, List.of(128.0, 250.0)));
    }

    @Test
    void aBatteryStillWiredToItsMatesIsInvalid() {
        Rating truck = new Rating(Chemistry.FLOODED, 6, Double.NaN, 950, CcaStandard.SAE);

        assertInvalid(grade(curve(25, 12.7, 12.2, 290, 1), truck, COMPLETED), Code.STRONGER_THAN_POSSIBLE);
        assertThat(codes(grade(curve(25, 12.7, 11.7, 290, 2.4), truck, COMPLETED)))
                .contains(Code.STRONGER_THAN_LIKELY);
        assertThat(codes(grade(curve(25, 12.7, 11.2, 270, 4.5), truck, COMPLETED)))
                .containsExactly(Code.ESTIMATE_MEETS_RATING);
    }

    @ParameterizedTest
    @CsvSource({
        "AGM,12.6,1,GOOD",
        "AGM,12.5,1,GOOD_RECHARGE",
        "GEL,12.3,1,GOOD_RECHARGE",
        "GEL,12.299,1,CHARGE_AND_RETEST",
        "AGM,12.42,3.5,CHARGE_AND_RETEST",
        "AGM,12.6,3.5,REPLACE",
        "EFB,12.42,3.5,REPLACE"
    })
    void agmAndGelAreHeldToTheirOwnRestVoltage(Chemistry chemistry, double restV, double sagV, Verdict verdict) {
        Rating rating = new Rating(chemistry, 6, 60, 500, CcaStandard.SAE);

        assertThat(grade(curve(25, restV, restV - sagV, 130, sagV * 5), rating, COMPLETED)
                        .verdict())
                .isEqualTo(verdict);
    }

    @Test
    void withNoTemperatureOnlyWhatWouldFailInAFrostIsCondemned() {
        Grade passesCold = grade(curve(Double.NaN, 12.6, 9.2, 250, 10));
        Grade failsCold = grade(curve(Double.NaN, 12.6, 8.9, 250, 10));
        Grade unratedPassesCold = grade(curve(Double.NaN, 12.6, 10.2, 124, 10), rating(60, null), COMPLETED);

        assertThat(List.of(passesCold, unratedPassesCold)).allSatisfy(grade -> {
            assertThat(grade.verdict()).isEqualTo(Verdict.MARGINAL);
            assertThat(codes(grade)).contains(Code.NEEDS_TEMPERATURE);
        });
        assertThat(failsCold.verdict()).isEqualTo(Verdict.REPLACE);
        assertThat(codes(failsCold)).contains(Code.FAILS_EVEN_IF_COLD);
    }

    @ParameterizedTest
    @CsvSource({
        "3,4.2,BAD_CELL,false",
        "3,5.4,BAD_CELL,false",
        "3,5.5,CHARGE_AND_RETEST,false",
        "12,21,BAD_CELL,false",
        "12,23.2,CHARGE_AND_RETEST,true"
    })
    void aShortedCellShowsByTheNumberOfCells(int cells, double restV, Verdict verdict, boolean suspected) {
        Grade grade = grade(
                curve(25, restV, 0, 0, 0).subList(0, 11),
                new Rating(Chemistry.FLOODED, cells, 60, 500, null),
                new Circumstances(Ending.REFUSED, null, false, true, Instrument.UNKNOWN));

        assertThat(grade.verdict()).isEqualTo(verdict);
        assertThat(codes(grade).contains(Code.MAYBE_SHORTED_CELL)).isEqualTo(suspected);
    }

    @Test
    void aClockThatRunsBackUnderLoadIsNamed() {
        Curve curve = new Curve(healthy().stream()
                .map(s -> s.timeS() < 9 ? s : new Sample(s.timeS() - 4, s.volts(), s.amps(), s.tempC()))
                .toList());
        List<Sample> swappedAtRest = new ArrayList<>(healthy());
        Collections.swap(swappedAtRest, 3, 4);

        assertThat(curve.timeRanBackUnderLoad()).isTrue();
        assertThat(new Curve(swappedAtRest).timeRanBackUnderLoad()).isFalse();
        assertInvalid(
                grade(
                        curve.samples(),
                        CAR,
                        new Circumstances(Ending.COMPLETED, null, false, false, Instrument.UNKNOWN, true)),
                Code.CLOCK_RAN_BACK);
    }

    @ParameterizedTest
    @CsvSource({"500,EN,500", "500,nbr 15940,500", "300,DIN,504", "350,iec,490", "600,CA,500"})
    void ratingsAreComparedInSae(int amps, String standard, double sae) {
        Rating rating = new Rating(
                Chemistry.AGM, 6, 60, amps, CcaStandard.fromCode(standard).orElseThrow());

        assertThat(rating.saeCca()).isCloseTo(sae, within(1e-9));
        assertThat(grade(curve(25, 12.7, 9.4, 250, 10), rating, COMPLETED).verdict())
                .isEqualTo(Verdict.REPLACE);
    }

    @ParameterizedTest
    @CsvSource({
        "4,1,9.6",
        "7.2,1,9.6",
        "7.8,1,10.0",
        "12,1,10.0",
        "13,1,10.4",
        "26,1,10.8",
        "35,1,11.2",
        "36,2,10.2",
        "60,2,10.4",
        "75,2,10.6"
    })
    void withNoRatingTheClassLimitDecides(double ah, int resistors, double limitV) {
        double amps = resistors * limitV / 0.165;

        assertThat(grade(curve(25, 12.7, limitV, amps, 6), rating(ah, null), COMPLETED)
                        .verdict())
                .isEqualTo(Verdict.GOOD);
        assertThat(grade(curve(25, 12.7, limitV - 0.001, amps, 6), rating(ah, null), COMPLETED)
                        .verdict())
                .isEqualTo(Verdict.REPLACE);
    }

    @Test
    void theClassLimitFallsInTheCold() {
        assertThat(TradeTables.loadClass(60).orElseThrow().limitVolts(-7)).isEqualTo(9.887);
        assertThat(TradeTables.rejectVolts(13)).isCloseTo(9.45, within(1e-9));
        assertThat(TradeTables.rejectVolts(-40)).isEqualTo(8.5);
    }

    @Test
    void theClassLimitHoldsAGoodEstimateBackOnlyAtTheClassCurrent() {
        Rating small = rating(30, 200);

        assertThat(grade(curve(25, 12.7, 11.1, 67, 12), small, COMPLETED).verdict())
                .isEqualTo(Verdict.MARGINAL);
        assertThat(grade(curve(25, 12.7, 11.1, 100, 8), small, COMPLETED).verdict())
                .isEqualTo(Verdict.GOOD);
    }

    @Test
    void withNeitherRatingNorClassItEstimatesAndAsks() {
        Grade grade = grade(curve(25, 12.7, 11.1, 270, 3), rating(180, null), COMPLETED);

        assertThat(grade.verdict()).isEqualTo(Verdict.NEEDS_RATING);
        assertThat(grade.cca().estimate())
                .isBetween(grade.cca().low(), grade.cca().high());
        assertThat(codes(grade)).containsExactly(Code.NO_RATING);
    }

    @ParameterizedTest
    @CsvSource({"12.4,GOOD", "12.399,GOOD_RECHARGE", "12.2,GOOD_RECHARGE", "12.199,CHARGE_AND_RETEST"})
    void restVoltageQualifiesAPass(double restV, Verdict verdict) {
        assertThat(grade(curve(25, restV, restV - 1, 130, 4)).verdict()).isEqualTo(verdict);
    }

    @ParameterizedTest
    @CsvSource({
        "12.1,false,CHARGE_AND_RETEST,4.5", "11.99,false,CHARGE_AND_RETEST,7", "11.5,true,CHARGE_AND_RETEST,9",
                "11.0,false,CHARGE_AND_RETEST,11",
        "10.5,false,CHARGE_AND_RETEST,15", "10.8,true,BAD_CELL,", "10.0,true,BAD_CELL,",
                "10.81,true,CHARGE_AND_RETEST,15",
        "13.9,false,INVALID,", "0.02,false,INVALID,", "-12.6,false,INVALID,"
    })
    void aRefusedRunIsJudgedByItsRestAlone(double restV, boolean charged, Verdict verdict, Double hours) {
        Grade grade = grade(
                curve(25, restV, 0, 0, 0).subList(0, 11),
                CAR,
                new Circumstances(Ending.REFUSED, null, false, charged, Instrument.UNKNOWN));

        assertThat(grade.verdict()).isEqualTo(verdict);
        assertThat(grade.chargeHours()).isEqualTo(hours);
        assertThat(grade.cca()).isNull();
    }

    @Test
    void aCellThatDropsOutUnderLoadIsABadCell() {
        assertThat(codes(grade(changed(8, 18, -2, 1)))).containsExactly(Code.CELL_DROPPED_OUT);
        assertThat(grade(changed(8, 18, -2, 0.83)).verdict()).isEqualTo(Verdict.BAD_CELL);
        assertThat(codes(grade(changed(8, 18, -1, 1)))).doesNotContain(Code.CELL_DROPPED_OUT);
    }

    @Test
    void aLooseClampIsNeverBlamedOnTheBattery() {
        assertInvalid(grade(changed(8, 9, -2, 0.83)), Code.LOOSE_CLAMP);
        assertInvalid(grade(changed(8, 8.2, 0, 0)), Code.LOOSE_CLAMP);
        assertInvalid(grade(changed(8, 18, -2, 0.55)), Code.LOOSE_CLAMP);
        // Neither is a second level: the first comes too soon, and in the second the voltage falls.
        assertInvalid(grade(changed(11.5, 16, 0.5, 0.5)), Code.LOOSE_CLAMP);
        assertInvalid(grade(changed(15, 16, -2, 0.55)), Code.LOOSE_CLAMP);
    }

    @Test
    void aRunThatDidNotCompleteIsInvalidHoweverGoodItsCurve() {
        assertInvalid(grade(healthy(), CAR, Circumstances.of(Ending.STOPPED)), Code.STOPPED);
        assertInvalid(grade(healthy(), CAR, Circumstances.of(Ending.FAULT)), Code.TESTER_FAULT);
        assertInvalid(grade(healthy(), CAR, Circumstances.of(Ending.INTERRUPTED)), Code.INTERRUPTED);
    }

    @Test
    void aLoadOfNineAndAHalfSecondsOrMoreIsExtendedAlongItsSlope() {
        Grade tenSeconds = grade(changed(11.05, 16, 0.7, 0));

        assertThat(tenSeconds.load().loadVolts()).isCloseTo(11.3, within(0.01));
        assertThat(codes(tenSeconds)).contains(Code.LOAD_EXTENDED);
        assertThat(codes(grade(changed(15.55, 16, 0.7, 0))))
                .containsExactly(Code.ESTIMATE_MEETS_RATING, Code.CLASS_LIMIT_MET);
        assertThat(grade(changed(10.55, 16, 0.7, 0)).verdict()).isEqualTo(Verdict.GOOD);
        assertInvalid(grade(changed(10.45, 16, 0.7, 0)), Code.LOAD_TOO_SHORT);
    }

    @Test
    void anExtendedVoltageCondemnsOnlyBeyondItsDoubt() {
        for (double loadV : new double[] {10.3, 10.0}) {
            List<Sample> tenSeconds = curve(25, 12.7, loadV, 124, 15).subList(0, 111);

            assertThat(grade(tenSeconds, rating(60, null), COMPLETED).verdict())
                    .isEqualTo(loadV == 10.3 ? Verdict.MARGINAL : Verdict.REPLACE);
        }
    }

    @Test
    void theCurrentMustReachHalfOfWhatTheTesterShouldDraw() {
        assertThat(grade(changed(0, 18, 0, 0.55)).verdict()).isNotEqualTo(Verdict.INVALID);
        assertInvalid(grade(changed(0, 18, 0, 0.53)), Code.CURRENT_TOO_LOW);
        assertInvalid(
                grade(healthy(), CAR, on(new Instrument(4.0, null, null, null, true, false))), Code.CURRENT_TOO_LOW);
        assertInvalid(
                grade(healthy(), CAR, on(new Instrument(null, 260.0, null, null, true, false))), Code.CURRENT_TOO_LOW);
        assertInvalid(grade(changed(0, 18, 0, 0)), Code.NO_LOAD);
    }

    @Test
    void aSensorThatIsStuckOrSaturatedGivesNoVerdict() {
        assertInvalid(grade(curve(25, 12.7, 12.7, 126, 0)), Code.SENSOR_STUCK);
        assertInvalid(grade(curve(25, 12.7, 11.3, 126, 0)), Code.SENSOR_STUCK);
        assertInvalid(grade(curve(25, 15.6, 11.3, 126, 5)), Code.VOLTAGE_TOO_HIGH);
        assertInvalid(
                grade(healthy(), CAR, on(new Instrument(null, null, 12.7, null, true, false))), Code.SENSOR_SATURATED);
        assertInvalid(
                grade(healthy(), CAR, on(new Instrument(null, null, null, 126.0, true, false))), Code.SENSOR_SATURATED);
    }

    @Test
    void whatWasNotMeasuredIsNotJudged() {
        assertInvalid(grade(List.of()), Code.NO_SAMPLES);
        assertInvalid(grade(without(0, 1)), Code.NO_REST);
        assertInvalid(
                grade(without(5, 7), CAR, new Circumstances(Ending.COMPLETED, null, true, false, Instrument.UNKNOWN)),
                Code.SAMPLES_MISSING);
        assertInvalid(
                grade(healthy(), new Rating(Chemistry.LIFEPO4, 4, 60, 500, null), COMPLETED), Code.NOT_12V_LEAD_ACID);
    }

    @Test
    void oneSampleASecondIsEnoughButR0IsThenAssumed() {
        Grade grade = grade(healthy().stream().filter(s -> s.timeS() % 1 == 0).toList());

        assertThat(grade.verdict()).isEqualTo(Verdict.GOOD);
        assertThat(grade.load().r0Ohms()).isCloseTo(1.4 / 126 / 2, within(1e-9));
        assertThat(codes(grade)).contains(Code.R0_ASSUMED);
    }

    @Test
    void aLongerLoadIsReadAtFifteenSeconds() {
        Sample rest = new Sample(0, 12.7, 0, 25);
        Sample first = new Sample(0.1, 12, -126, 25);
        Sample late = new Sample(30, 10, -126, 25);

        assertThat(grade(List.of(rest, first, new Sample(15.1, 11.3, -126, 25), late))
                        .load()
                        .loadVolts())
                .isEqualTo(11.3);
        assertInvalid(grade(List.of(rest, first, late)), Code.NO_READING_AT_15_S);
    }

    @Test
    void caveatsAreNamed() {
        Grade grade = grade(
                curve(Double.NaN, 13.3, 11.6, 130, 6), CAR, on(new Instrument(2.0, null, null, null, false, false)));

        assertThat(codes(grade)).contains(Code.NO_TEMPERATURE, Code.SURFACE_CHARGE, Code.CURRENT_CALCULATED);
    }

    @Property(seed = "11", tries = 2000)
    void onlyAChargedBatteryWhoseBestCaseFailsIsCondemned(
            @ForAll @DoubleRange(min = 9, max = 13.8) double restV,
            @ForAll @DoubleRange(min = 0.3, max = 5) double sagV,
            @ForAll @DoubleRange(min = 0.1, max = 0.9) double ohmicShare,
            @ForAll @IntRange(min = -30, max = 45) int tempC) {
        double amps = (restV - sagV) / 0.0825;
        Grade grade = grade(curve(tempC, restV, restV - sagV, amps, 1000 * ohmicShare * sagV / amps));

        if (grade.cca() == null) {
            assertThat(codes(grade)).containsExactly(Code.STRONGER_THAN_POSSIBLE);
            return;
        }
        assertThat(grade.cca().low()).isNotNegative();
        assertThat(grade.cca().estimate())
                .isBetween(grade.cca().low(), grade.cca().high());
        assertThat(grade.verdict() == Verdict.REPLACE)
                .isEqualTo(restV >= 12.4 && grade.cca().high() < 350);
    }
}
