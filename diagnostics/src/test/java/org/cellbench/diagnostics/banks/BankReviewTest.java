package org.cellbench.diagnostics.banks;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.banks.BankReview.Job;
import org.cellbench.diagnostics.banks.BankReview.Task;
import org.cellbench.diagnostics.cranking.Rating;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BankReviewTest {
    private static final Instant NOW = Instant.parse("2026-06-01T12:00:00Z");

    private final List<CellReading> readings = new ArrayList<>();
    private final Map<Integer, Instant> chargedAt = new HashMap<>();

    /** Of 24 cells; those not named read {@code usual}. */
    private void round(int daysAgo, Measure measure, double usual, Map<Integer, Double> others) {
        IntStream.rangeClosed(1, 24)
                .forEach(cell -> readings.add(new CellReading(
                        cell, NOW.minus(Duration.ofDays(daysAgo)), measure, others.getOrDefault(cell, usual))));
    }

    private BankReview review(int cellsEach) {
        Rating rating = new Rating(Chemistry.FLOODED, cellsEach, 250, null, null);
        return BankReview.of(
                IntStream.rangeClosed(1, 24)
                        .mapToObj(cell -> new BankReview.Member(cell, rating, null, chargedAt.get(cell)))
                        .toList(),
                readings);
    }

    @ParameterizedTest
    @CsvSource({
        "1,FLOAT_VOLTS,2.23,2.19,",
        "1,FLOAT_VOLTS,2.23,2.188,BELOW_BANK",
        "1,FLOAT_VOLTS,2.23,2.272,ABOVE_BANK",
        "1,FLOAT_VOLTS,2.15,2.13,",
        "1,FLOAT_VOLTS,2.15,2.129,UNDER_FLOAT_LIMIT",
        "1,REST_VOLTS,2.08,2.06,",
        "1,REST_VOLTS,2.08,0,BELOW_BANK",
        "6,REST_VOLTS,12.7,12.41,",
        "6,REST_VOLTS,12.7,12.38,BELOW_BANK",
        "1,METER_OHMS,0.001,0.00119,",
        "1,METER_OHMS,0.001,0.003,RESISTANCE_ABOVE_BANK"
    })
    void oneCellIsHeldAgainstTheBankAndDragsNoOtherDown(
            int cellsEach, Measure measure, double usual, double odd, Finding finding) {
        round(0, measure, usual, Map.of(7, odd));

        assertThat(review(cellsEach).cells()).hasSizeGreaterThanOrEqualTo(7).allSatisfy(cell -> {
            boolean found = cell.position() == 7 && finding != null;
            assertThat(cell.findings()).isEqualTo(found ? List.of(finding) : List.of());
            assertThat(cell.standing()).isEqualTo(found ? CellState.Standing.SUSPECT : CellState.Standing.GOOD);
        });
    }

    @ParameterizedTest
    @CsvSource({"1.19,GOOD", "1.2,SUSPECT", "1.49,SUSPECT", "1.5,FAILED"})
    void aBankThatAgesTogetherShowsAgainstItsBaseline(double rise, CellState.Standing standing) {
        round(700, Measure.METER_OHMS, 0.0016, Map.of());
        round(0, Measure.METER_OHMS, 0.0016 * rise, Map.of());

        assertThat(review(1).cells()).extracting(CellState::standing).containsOnly(standing);
    }

    @Test
    void onlyLikeReadingsAreCompared() {
        round(30, Measure.METER_OHMS, 0.001, Map.of());
        readings.add(new CellReading(1, NOW, Measure.PULSE_OHMS, 0.002));
        readings.add(new CellReading(2, NOW, Measure.TESTER_VOLTS, 2.05));

        assertThat(review(1).cells()).extracting(CellState::standing).containsOnly(CellState.Standing.GOOD);
        assertThat(review(1).cells().get(1).voltage().bank()).isNull();
    }

    @Test
    void theLowestCellsGoOnTheChannelsAndMakeWayOnceCharged() {
        round(400, Measure.METER_OHMS, 0.001, Map.of());
        round(2, Measure.METER_OHMS, 0.001, Map.of(1, 0.0016, 20, 0.0013));
        round(2, Measure.FLOAT_VOLTS, 2.23, Map.of(1, 2.0, 3, 2.16, 4, 2.10, 5, 2.15, 6, 2.17, 7, 2.14, 9, 2.3));
        assertThat(review(1).next())
                .containsExactly(
                        new Task(4, Job.CHARGE),
                        new Task(7, Job.CHARGE),
                        new Task(5, Job.CHARGE),
                        new Task(3, Job.CHARGE));

        List.of(4, 7, 5).forEach(cell -> chargedAt.put(cell, NOW));
        assertThat(review(1).next())
                .containsExactly(new Task(3, Job.CHARGE), new Task(6, Job.CHARGE), new Task(20, Job.PULSE_TEST));
    }
}
