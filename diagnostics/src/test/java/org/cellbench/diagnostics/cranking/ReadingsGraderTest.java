package org.cellbench.diagnostics.cranking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.cellbench.diagnostics.Chemistry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReadingsGraderTest {
    private static final Rating FLOODED = new Rating(Chemistry.FLOODED, 6, 80, 600, CcaStandard.SAE);

    private static Grade conductance(
            Double restVolts, Double cca, CcaStandard standard, Verdict said, Rating rating, boolean charged) {
        return ReadingsGrader.conductanceTest(
                new Readings(restVolts, null, cca, standard, null, null, null, null, said),
                rating,
                charged,
                Thresholds.DEFAULT);
    }

    private static Grade load(double restVolts, double amps, double loadVolts, double seconds, Double tempC) {
        return ReadingsGrader.loadTest(
                new Readings(restVolts, tempC, null, null, null, loadVolts, amps, seconds, null),
                FLOODED,
                false,
                Thresholds.DEFAULT);
    }

    @ParameterizedTest
    @CsvSource({
        "12.6,480,GOOD",
        "12.6,479,MARGINAL",
        "12.6,420,MARGINAL",
        "12.6,419,REPLACE",
        "12.4,419,REPLACE",
        "12.39,419,CHARGE_AND_RETEST",
        "12.39,480,GOOD_RECHARGE",
        "12.2,480,GOOD_RECHARGE",
        "12.19,600,CHARGE_AND_RETEST",
        "12.6,901,INVALID",
        "14.5,600,INVALID"
    })
    void aConductanceTestIsGradedOnBothSidesOfEachLimit(double restVolts, double cca, Verdict expected) {
        assertThat(conductance(restVolts, cca, CcaStandard.SAE, null, FLOODED, false)
                        .verdict())
                .isEqualTo(expected);
    }

    @Test
    void theReadingAndTheLabelAreComparedInOneStandard() {
        Rating inDin = new Rating(Chemistry.FLOODED, 6, 60, 300, CcaStandard.DIN);

        assertThat(conductance(12.6, 300.0, CcaStandard.DIN, null, FLOODED, false)
                        .cca()
                        .estimate())
                .isCloseTo(504, within(0.01));
        assertThat(conductance(12.6, 240.0, CcaStandard.DIN, null, inDin, false).verdict())
                .isEqualTo(Verdict.GOOD);
        assertThat(conductance(12.6, 300.0, CcaStandard.SAE, null, inDin, false).verdict())
                .isEqualTo(Verdict.REPLACE);
    }

    @Test
    void sealedAndLargerBatteriesHaveTheirOwnRestVoltages() {
        assertThat(conductance(12.5, 300.0, null, null, new Rating(Chemistry.AGM, 6, 80, 600, CcaStandard.SAE), false)
                        .verdict())
                .isEqualTo(Verdict.CHARGE_AND_RETEST);
        assertThat(conductance(
                                24.7,
                                600.0,
                                null,
                                null,
                                new Rating(Chemistry.FLOODED, 12, 80, 600, CcaStandard.SAE),
                                false)
                        .verdict())
                .isEqualTo(Verdict.GOOD_RECHARGE);
    }

    @Test
    void aBadCellIsTheInstrumentsWordOrALowVoltageAfterACharge() {
        assertThat(conductance(12.6, 600.0, null, Verdict.BAD_CELL, FLOODED, false)
                        .verdict())
                .isEqualTo(Verdict.BAD_CELL);
        assertThat(conductance(10.5, 90.0, null, null, FLOODED, true).verdict()).isEqualTo(Verdict.BAD_CELL);
        assertThat(conductance(10.5, 90.0, null, null, FLOODED, false).verdict())
                .isEqualTo(Verdict.CHARGE_AND_RETEST);
    }

    @Test
    void aLowCcaWithNoRestVoltageCondemnsNothing() {
        assertThat(conductance(null, 200.0, null, null, FLOODED, false).verdict())
                .isEqualTo(Verdict.CHARGE_AND_RETEST);
    }

    /** The limits are the trade's: 9.6 V at 21 °C, 9.4 V at 10 °C, 9.1 V at -1 °C and 8.5 V at -18 °C. */
    @ParameterizedTest
    @CsvSource({
        "300,9.6,21,GOOD",
        "300,9.59,21,REPLACE",
        "270,9.59,30,REPLACE",
        "330,9.6,21,GOOD",
        "300,9.4,10,GOOD",
        "300,9.39,10,REPLACE",
        "300,8.5,-18,GOOD",
        "300,8.49,-18,REPLACE",
        "300,9.3,,MARGINAL",
        "300,9.09,,REPLACE"
    })
    void halfTheRatedCcaIsGradedByTheTradesTable(double amps, double loadVolts, Double tempC, Verdict expected) {
        assertThat(load(12.6, amps, loadVolts, 15, tempC).verdict()).isEqualTo(expected);
    }

    @Test
    void aShortLoadNearTheLimitSettlesNothing() {
        assertThat(load(12.6, 300, 9.62, 10, 25.0).verdict()).isEqualTo(Verdict.MARGINAL);
        assertThat(load(12.6, 300, 10.2, 10, 25.0).verdict()).isEqualTo(Verdict.GOOD);
        assertThat(load(12.6, 300, 10.2, 5, 25.0).verdict()).isEqualTo(Verdict.INVALID);
    }

    @Test
    void aHandHeldLoadTesterFindsTheStrongAndTheWorn() {
        assertThat(load(12.7, 100, 11.7, 10, 25.0).verdict()).isEqualTo(Verdict.GOOD);
        assertThat(load(12.7, 100, 9.8, 10, 25.0).verdict()).isEqualTo(Verdict.REPLACE);
    }

    @ParameterizedTest
    @CsvSource({
        "GOOD BATTERY,GOOD",
        "Good-Recharge,GOOD_RECHARGE",
        "Charge & Retest,CHARGE_AND_RETEST",
        "REPLACE BATTERY,REPLACE",
        "Bad Cell-Replace,BAD_CELL",
        "Boa,GOOD",
        "Boa-Recarregar,GOOD_RECHARGE",
        "Recarregar e testar,CHARGE_AND_RETEST",
        "Substituir,REPLACE",
        "Célula ruim,BAD_CELL",
        "bad_cell,BAD_CELL",
        "not good,"
    })
    void anInstrumentsWordsAreKnownOrRefused(String words, Verdict expected) {
        assertThat(InstrumentVerdicts.named(words).orElse(null)).isEqualTo(expected);
    }
}
