package org.cellbench.diagnostics.capacity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.Curves;
import org.cellbench.diagnostics.capacity.CapacityGrader.Background;
import org.cellbench.diagnostics.capacity.CapacityReason.Code;
import org.cellbench.diagnostics.cranking.Rating;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CapacityGraderTest {
    private static final Rating STATIONARY = new Rating(Chemistry.FLOODED, 6, 100, null, null, 20.0, 1.75, null);

    private static Curves discharge(double tempC, double restVolts, double amps, double ah, double endVolts) {
        return new Curves().at(tempC).rest(10, restVolts).load(ah / amps * 60, -amps, 12.3, endVolts);
    }

    private static Capacity grade(Curves curves, Rating rating, Background background) {
        return CapacityGrader.grade(curves.segments(), rating, background).orElseThrow();
    }

    private static Capacity grade(Curves curves) {
        return grade(curves, STATIONARY, Background.NONE);
    }

    @ParameterizedTest
    @CsvSource({
        "25,12.7,5,90.5,10.5,GOOD,90.5,MEETS_RATING",
        "25,12.7,5,89.5,10.5,WATCH,89.5,UNDER_GOOD",
        "25,12.7,5,80.5,10.5,WATCH,80.5,UNDER_GOOD",
        "25,12.7,5,79.5,10.5,REPLACE,79.5,BEST_CASE_TOO_LOW",
        "5,12.7,5,85,10.5,GOOD,96.59,TEMPERATURE_CORRECTED",
        "25,12.7,10,80,10.5,GOOD,91.90,RATE_CORRECTED",
        "25,12.7,10,68,10.5,WATCH,78.11,BEST_CASE_PASSES",
        "15,12.7,30,30,10.5,REPLACE,47.70,TEMPERATURE_CORRECTED",
        "25,12.4,5,95,10.5,GOOD,95,MEETS_RATING",
        "25,12.7,5,95,11.2,AT_LEAST,,NOT_EMPTIED",
        "25,12.4,5,60,10.5,AT_LEAST,,NOT_FULL",
        "25,12.7,30,60,10.5,AT_LEAST,,RATE_TOO_FAR",
        "25,12.7,150,20,10.5,AT_LEAST,,RATE_TOO_FAR",
        "-30,12.7,5,30,10.5,AT_LEAST,,TOO_COLD",
        "25,25.4,5,60,10.5,AT_LEAST,,WRONG_VOLTAGE"
    })
    void theVerdictFollowsTheCorrectedCapacity(
            double tempC,
            double restVolts,
            double amps,
            double ah,
            double endVolts,
            CapacityVerdict verdict,
            Double correctedAh,
            Code reason) {
        Capacity capacity = grade(discharge(tempC, restVolts, amps, ah, endVolts));

        assertThat(capacity.verdict()).isEqualTo(verdict);
        assertThat(capacity.reasons()).extracting(CapacityReason::code).contains(reason);
        assertThat(capacity.measuredAh()).isCloseTo(ah, within(1e-6));
        assertThat(Optional.ofNullable(capacity.correctedAh()).map(value -> Math.rint(value * 100) / 100))
                .isEqualTo(Optional.ofNullable(correctedAh));
    }

    @ParameterizedTest
    @CsvSource({"61,GOOD", "51,WATCH", "49,REPLACE"})
    void aStarterBatteryServesDownToHalf(double ah, CapacityVerdict verdict) {
        assertThat(grade(
                                discharge(25, 12.7, 5, ah, 10.5),
                                new Rating(Chemistry.FLOODED, 6, 100, 700, null),
                                Background.NONE)
                        .verdict())
                .isEqualTo(verdict);
    }

    @ParameterizedTest
    @CsvSource({"5,105,WATCH", "5,103,GOOD", "10,105,GOOD"})
    void aFallOfTenPointsAtALikeCurrentIsWatched(double earlierAmps, double earlierAh, CapacityVerdict verdict) {
        Background background = new Background(grade(discharge(25, 12.7, earlierAmps, earlierAh, 10.5)), false, false);

        assertThat(grade(discharge(25, 12.7, 5, 94, 10.5), STATIONARY, background)
                        .verdict())
                .isEqualTo(verdict);
    }

    @Test
    void aFaultALostMessageOrAnUnknownStartCondemnsNothing() {
        Curves weak = discharge(25, 12.7, 5, 50, 10.5);

        assertThat(List.of(
                        grade(weak, STATIONARY, new Background(null, true, false)),
                        grade(weak, STATIONARY, new Background(null, false, true)),
                        grade(new Curves().load(600, -5, 12.3, 10.5))))
                .extracting(each -> each.reasons().get(0).code(), Capacity::verdict)
                .containsExactly(
                        tuple(Code.CUT_SHORT, CapacityVerdict.AT_LEAST),
                        tuple(Code.GAPS, CapacityVerdict.AT_LEAST),
                        tuple(Code.START_UNKNOWN, CapacityVerdict.AT_LEAST));
    }

    @Test
    void aBridgedGapIsNoPartOfTheLowerBound() {
        Capacity capacity = grade(discharge(25, 12.7, 5, 40, 11.6).silence(120).load(480, -5, 11.4, 10.5));

        assertThat(capacity.verdict()).isEqualTo(CapacityVerdict.AT_LEAST);
        assertThat(capacity.measuredAh()).isCloseTo(80, within(1e-6));
    }

    @Test
    void aPauseAddsUpButAnUnloggedChargeDoesNot() {
        assertThat(grade(discharge(25, 12.7, 5, 50, 11.8).rest(60, 12.2).load(540, -5, 11.9, 10.5))
                        .measuredAh())
                .isCloseTo(95, within(1e-6));
        assertThat(grade(discharge(25, 12.7, 5, 50, 10.5).rest(60, 12.7).load(540, -5, 12.3, 10.5))
                        .measuredAh())
                .isCloseTo(45, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({
        "FLOODED,6,12.65,1,0",
        "FLOODED,6,12.24,0.5,4.5",
        "AGM,6,12.6,0.75,3",
        "GEL,12,24,0.25,4.5",
        "EFB,1,1.9,0,11",
        "AGM,6,14.2,,",
        "LI_ION,3,12.3,,"
    })
    void theRestVoltageGivesTheStateOfChargeAndTheHours(
            Chemistry chemistry, int cells, double volts, Double share, Double hours) {
        Optional<StateOfCharge> state = StateOfCharge.at(volts, chemistry, cells);

        assertThat(state.map(each -> Math.rint(each.share() * 1000) / 1000)).isEqualTo(Optional.ofNullable(share));
        assertThat(state.map(StateOfCharge::rechargeHours)).isEqualTo(Optional.ofNullable(hours));
    }
}
