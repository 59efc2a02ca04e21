package org.cellbench.diagnostics.capacity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.List;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Curves;
import org.cellbench.diagnostics.capacity.CapacityGrader.Background;
import org.cellbench.diagnostics.capacity.CapacityReason.Code;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.segments.Segments;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Capacity is judged by the hours, the end voltage and the kind of the battery's own rating. */
class RatedTermsTest {
    private static Rating stationary(Double hours, Double endVoltsPerCell) {
        return new Rating(Chemistry.FLOODED, 6, 200, null, null, hours, endVoltsPerCell, null);
    }

    /** In a straight line from 12.3 V. */
    private static Curves discharge(double tempC, double amps, double ah, double endVolts) {
        return new Curves().at(tempC).rest(10, 12.8).load(ah / amps * 60, -amps, 12.3, endVolts);
    }

    private static Capacity grade(Curve curve, Rating rating, Background background) {
        return CapacityGrader.grade(curve, Segments.of(curve).list(), rating, background, CapacityLimits.of(rating))
                .orElseThrow();
    }

    private static Capacity grade(Curves curves, Rating rating) {
        return grade(curves.curve(), rating, Background.NONE);
    }

    private static Double percent(Capacity capacity) {
        return capacity.share() == null ? null : CapacityLimits.percent(capacity.share());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # h | end | °C | A   | Ah  | to V  | verdict  | %    | reason
            8  | 1.75 | 25 | 25  | 155 | 10.5  | REPLACE  | 77.5 | RATED_IN_HOURS
            8  | 1.75 | 25 | 25  | 160 | 10.5  | WATCH    | 80   | UNDER_GOOD
            8  | 1.75 | 25 | 25  | 180 | 10.5  | GOOD     | 90   | MEETS_RATING
            10 | 1.80 | 25 | 20  | 158 | 10.8  | REPLACE  | 79   | BEST_CASE_TOO_LOW
            # At another rate: 190 Ah * 0.4 ^ 0.2, and 165 Ah * 2 ^ 0.2.
            8  | 1.75 | 25 | 10  | 190 | 10.5  | WATCH    | 79   | BEST_CASE_PASSES
            8  | 1.75 | 25 | 50  | 165 | 10.5  | GOOD     | 94.7 | RATE_CORRECTED
            # Ten degrees are worth 6 % at the 8 h rate, however soon a worn battery gives out, and 10 % at the 2 h rate.
            8  | 1.75 | 15 | 25  | 100 | 10.5  | REPLACE  | 53.1 | TEMPERATURE_CORRECTED
            2  | 1.75 | 15 | 100 | 165 | 10.5  | GOOD     | 91.6 | TEMPERATURE_CORRECTED
            # A sixth of the straight line lies under 10.8 V.
            10 | 1.80 | 25 | 20  | 186 | 10.5  | REPLACE  | 77.5 | RAN_BELOW
            10 |      | 25 | 20  | 186 | 10.2  | REPLACE  | 79.7 | RAN_BELOW
            1  |      | 25 | 200 | 190 | 9.6   | GOOD     | 95   | MEETS_RATING
            10 | 1.75 | 25 | 20  | 158 | 10.8  | AT_LEAST |      | NOT_EMPTIED
            10 | 1.75 | 25 | 20  | 200 | 11.0  | AT_LEAST |      | AT_LEAST_SHARE
            # The last sample is within the margin, and the rest of the way could be worth the missing point.
            10 | 1.75 | 25 | 20  | 158 | 10.58 | WATCH    | 79   | BEST_CASE_PASSES
            10 |      | 25 | 20  | 158 | 10.8  | WATCH    | 79   | END_VOLTS_NEEDED
            10 |      | 25 | 20  | 190 | 10.8  | GOOD     | 95   | MEETS_RATING
               |      | 25 | 25  | 155 | 10.5  | WATCH    | 77.5 | HOURS_NEEDED
               |      | 25 | 10  | 190 | 10.5  | WATCH    | 95   | HOURS_NEEDED
               |      | 25 | 25  | 190 | 10.5  | GOOD     | 95   | HOURS_ASSUMED
               |      | 25 | 25  | 100 | 10.5  | REPLACE  | 50   | HOURS_ASSUMED
            """)
    void aStationaryBatteryIsHeldToItsOwnLabel(
            Double hours,
            Double endVoltsPerCell,
            double tempC,
            double amps,
            double ah,
            double endVolts,
            CapacityVerdict verdict,
            Double percent,
            Code reason) {
        Curves curves = discharge(tempC, amps, ah, endVolts);
        Rating rating = stationary(hours, endVoltsPerCell);

        assertThat(List.of(
                        grade(curves, rating),
                        CapacityGrader.grade(curves.segments(), rating, Background.NONE)
                                .orElseThrow()))
                .allSatisfy(capacity -> {
                    assertThat(capacity.verdict()).isEqualTo(verdict);
                    assertThat(percent(capacity)).isEqualTo(percent);
                    assertThat(capacity.reasons())
                            .extracting(CapacityReason::code)
                            .contains(reason);
                    assertThat(capacity.measuredAh()).isCloseTo(ah, within(1e-6));
                });
    }

    @ParameterizedTest
    @CsvSource({
        "NaN,,120,25,45,GOOD,90,RATED_IN_MINUTES",
        "NaN,950,120,25,27.5,WATCH,55,STARTER",
        "NaN,950,120,25,22.5,REPLACE,45,RATED_IN_MINUTES",
        "NaN,950,120,3,60,AT_LEAST,,RATE_TOO_FAR",
        "70,950,120,25,45,GOOD,90,RATED_IN_MINUTES",
        "70,950,120,3.5,63,GOOD,90,HOURS_ASSUMED",
        "NaN,950,,25,45,AT_LEAST,,NO_RATING"
    })
    void aStarterBatteryIsHeldToTheNearerOfItsAhAndItsReserveMinutesAndNeverToItsCca(
            double ratedAh,
            Integer cca,
            Double reserveMinutes,
            double amps,
            double ah,
            CapacityVerdict verdict,
            Double percent,
            Code reason) {
        Capacity capacity = grade(
                discharge(25, amps, ah, 10.5),
                new Rating(Chemistry.FLOODED, 6, ratedAh, cca, null, null, null, reserveMinutes));

        assertThat(capacity.verdict()).isEqualTo(verdict);
        assertThat(percent(capacity)).isEqualTo(percent);
        assertThat(capacity.reasons()).extracting(CapacityReason::code).contains(reason);
    }

    @Test
    void aGlitchOrASurgeIsNotTheEndOfTheDischarge() {
        Curves curves = discharge(25, 20, 60, 11.9)
                .every(1)
                .load(1 / 60.0, -20, 0, 0)
                .load(1, -20, 11.9, 11.9)
                .load(0.1, -200, 10, 10)
                .every(60)
                .load(390, -20, 11.9, 10.5);

        assertThat(grade(curves, stationary(10.0, 1.75)).verdict()).isEqualTo(CapacityVerdict.GOOD);
    }

    @Test
    void whatItGivesAfterRecoveringFromTheEndVoltageDoesNotCount() {
        Curves curves = discharge(25, 20, 168, 10.5).rest(60, 11.6).load(60, -20, 11.2, 10.5);

        assertThat(percent(grade(curves, stationary(10.0, 1.8)))).isEqualTo(70);
    }

    @Test
    void aTestThatWasStoppedAfterItPassedTheEndVoltageIsWhole() {
        Capacity capacity =
                grade(discharge(25, 20, 168, 10.5).curve(), stationary(10.0, 1.8), new Background(null, true, false));

        assertThat(capacity.verdict()).isEqualTo(CapacityVerdict.REPLACE);
    }

    @Test
    void ofTwoDischargesTheOneNearerTheRatedCurrentIsJudged() {
        Curves curves = discharge(25, 25, 155, 10.5).rest(60, 12.8).load(1200, -10, 12.3, 10.5);

        assertThat(percent(grade(curves, stationary(8.0, 1.75)))).isEqualTo(77.5);
    }

    @ParameterizedTest
    @CsvSource({"195,GOOD", "215,WATCH"})
    void aFallIsCountedAtOneRatedCurrent(double earlierAh, CapacityVerdict verdict) {
        Capacity earlier = grade(discharge(25, 25, earlierAh, 10.5), stationary(20.0, 1.75));

        assertThat(grade(
                                discharge(25, 25, 190, 10.5).curve(),
                                stationary(8.0, 1.75),
                                new Background(earlier, false, false))
                        .verdict())
                .isEqualTo(verdict);
    }

    /** A sound 17 Ah block, and a sound cell that its maker rates at 5 Ah down to 2.5 V. */
    @ParameterizedTest
    @CsvSource({
        "lead-acid-17ah/discharge-0.5A.csv,AGM,6,17,20",
        "lead-acid-17ah/discharge-1A.csv,AGM,6,17,20",
        "lead-acid-17ah/discharge-2A.csv,AGM,6,17,20",
        "lead-acid-17ah/discharge-3A.csv,AGM,6,17,20",
        "lead-acid-17ah/discharge-3A.csv,AGM,6,17,",
        "digatron/Cell785_0p5C_25degC.csv,LI_ION,1,5,"
    })
    void aMeasuredSoundBatteryIsGoodAtEveryRate(String log, Chemistry chemistry, int cells, double ah, Double hours)
            throws IOException {
        Capacity capacity = grade(
                Curves.readMeasured(log).curve(),
                new Rating(chemistry, cells, ah, null, null, hours, null, null),
                Background.NONE);

        assertThat(capacity.verdict()).as(capacity.toString()).isEqualTo(CapacityVerdict.GOOD);
    }
}
