package org.cellbench.diagnostics.banks;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.banks.BankFinding.Code;
import org.cellbench.diagnostics.banks.CellState.Standing;
import org.cellbench.diagnostics.cranking.Rating;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A bank of eight, held to fixed limits. */
class BankFindingsTest {
    private static final Instant NOW = Instant.parse("2026-06-01T12:00:00Z");
    private static final int SIZE = 8;

    private final List<CellReading> readings = new ArrayList<>();
    private Instant chargedAt;

    private void read(int cells, int daysAgo, Measure measure, double value, Double tempC) {
        IntStream.rangeClosed(1, cells)
                .forEach(cell -> readings.add(
                        new CellReading(cell, NOW.minus(Duration.ofDays(daysAgo)), measure, value, tempC)));
    }

    private BankReview review(Chemistry chemistry, int cellsEach) {
        Rating rating = new Rating(chemistry, cellsEach, 100, null, null);
        return BankReview.of(
                IntStream.rangeClosed(1, SIZE)
                        .mapToObj(cell -> new BankReview.Member(cell, rating, null, chargedAt))
                        .toList(),
                readings);
    }

    private List<Code> ofAgmBlocks() {
        return review(Chemistry.AGM, 6).findings().stream()
                .map(BankFinding::code)
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "AGM,1,FLOAT_VOLTS,2.45,,FLOAT_HIGH",
        "AGM,1,FLOAT_VOLTS,2.30,,",
        "AGM,1,FLOAT_VOLTS,2.23,,",
        "AGM,1,FLOAT_VOLTS,2.20,,FLOAT_LOW",
        "GEL,6,FLOAT_VOLTS,13.8,,",
        "GEL,6,FLOAT_VOLTS,13.9,,FLOAT_HIGH",
        "FLOODED,1,FLOAT_VOLTS,2.15,,",
        "FLOODED,1,FLOAT_VOLTS,2.14,,FLOAT_LOW",
        "FLOODED,3,FLOAT_VOLTS,6.87,,FLOAT_HIGH",
        "AGM,1,FLOAT_VOLTS,2.23,20,",
        "AGM,1,FLOAT_VOLTS,2.37,10,",
        "AGM,1,FLOAT_VOLTS,2.25,10,FLOAT_LOW",
        "AGM,6,FLOAT_VOLTS,13.7,40,FLOAT_HIGH",
        "FLOODED,1,FLOAT_VOLTS,2.11,40,",
        "NICD,1,FLOAT_VOLTS,1.42,,",
        "NICD,1,FLOAT_VOLTS,1.55,,FLOAT_HIGH",
        "LIFEPO4,4,FLOAT_VOLTS,13.6,40,",
        "LI_ION,1,FLOAT_VOLTS,4.25,,FLOAT_HIGH",
        "FLOODED,6,REST_VOLTS,12.15,,UNDERCHARGED",
        "FLOODED,6,REST_VOLTS,12.4,,",
        "AGM,6,REST_VOLTS,12.5,,UNDERCHARGED",
        "AGM,6,REST_VOLTS,13.3,,",
        "AGM,6,REST_VOLTS,13.7,,REST_HIGH",
        "FLOODED,1,REST_VOLTS,2.06,,",
        "FLOODED,1,REST_VOLTS,2.02,,UNDERCHARGED",
        "LIFEPO4,4,REST_VOLTS,12.6,,UNDERCHARGED",
        "AGM,6,TESTER_VOLTS,12.1,,UNDERCHARGED",
        "AGM,6,TESTER_VOLTS,13.7,,"
    })
    void cellsThatAgreeAreInLineOnlyWithinTheirLimits(
            Chemistry chemistry, int cellsEach, Measure measure, double volts, Double tempC, Code code) {
        read(SIZE, 0, measure, volts, tempC);

        BankReview review = review(chemistry, cellsEach);

        assertThat(review.findings()).extracting(BankFinding::code).isEqualTo(code == null ? List.of() : List.of(code));
        assertThat(review.cells())
                .extracting(CellState::standing)
                .containsOnly(code == null ? Standing.GOOD : Standing.SUSPECT);
    }

    @Test
    void aRoundAtRestDoesNotClearTheChargerButALaterRoundOnFloatClearsBoth() {
        read(SIZE, 60, Measure.FLOAT_VOLTS, 13.0, null);
        read(SIZE, 30, Measure.REST_VOLTS, 12.1, null);
        assertThat(ofAgmBlocks()).containsExactly(Code.FLOAT_LOW, Code.UNDERCHARGED);

        read(SIZE, 0, Measure.FLOAT_VOLTS, 13.6, null);
        assertThat(ofAgmBlocks()).isEmpty();
    }

    @Test
    void aFewCellsReadAgainSpeakOnlyForThemselves() {
        read(SIZE, 30, Measure.FLOAT_VOLTS, 13.6, null);
        read(3, 0, Measure.FLOAT_VOLTS, 14.7, null);

        assertThat(ofAgmBlocks()).isEmpty();
        assertThat(review(Chemistry.AGM, 6).cells())
                .filteredOn(cell -> cell.standing() == Standing.SUSPECT)
                .extracting(CellState::position)
                .containsExactly(1, 2, 3);
    }

    @Test
    void theVoltageBeforeAChargeIsNoFinding() {
        read(SIZE, 0, Measure.TESTER_VOLTS, 12.1, null);
        chargedAt = NOW;

        assertThat(ofAgmBlocks()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"4,false", "5,true"})
    void itAgesAsAWholeWhenMostOfItsCellsDo(int risen, boolean found) {
        read(SIZE, 300, Measure.METER_OHMS, 0.004, null);
        read(risen, 0, Measure.METER_OHMS, 0.005, null);

        assertThat(ofAgmBlocks().contains(Code.RESISTANCE_RISEN)).isEqualTo(found);
    }
}
