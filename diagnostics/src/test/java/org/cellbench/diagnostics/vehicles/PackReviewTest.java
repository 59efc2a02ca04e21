package org.cellbench.diagnostics.vehicles;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.fleet.Health;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PackReviewTest {
    private static final LocalDate TODAY = LocalDate.parse("2026-06-01");
    private static final Instant NOW = Instant.parse("2026-06-01T12:00:00Z");

    private static Member member(String tag, int monthsOld, double share, double restVolts, int hoursAgo) {
        Instant at = NOW.minus(Duration.ofHours(hoursAgo));
        return new Member(
                tag,
                Chemistry.FLOODED,
                6,
                TODAY.minusMonths(monthsOld),
                share < 0.8 ? Health.WATCH : Health.GOOD,
                new Member.Strength(at, "one method", share, share, share),
                new Member.Rest(at, restVolts));
    }

    @ParameterizedTest
    @CsvSource({
        "SERIES,0,1.0,12.41,0,",
        "SERIES,0,1.0,12.40,0,IMBALANCE",
        "SERIES_PARALLEL,0,1.0,12.40,0,IMBALANCE",
        "PARALLEL,0,1.0,12.40,0,",
        "SERIES,0,1.0,12.40,13,",
        "PARALLEL,0,0.8,12.7,0,",
        "PARALLEL,0,0.79,12.7,0,STRENGTHS_DIFFER",
        "PARALLEL,0,0.79,12.7,2200,",
        "PARALLEL,12,1.0,12.7,0,",
        "PARALLEL,13,1.0,12.7,0,AGES_DIFFER",
        "SINGLE,13,0.5,12.0,0,",
        ",13,0.5,12.0,0,"
    })
    void aPairIsComparedOnBothSidesOfEachLimit(
            Wiring wiring, int monthsOld, double share, double restVolts, int hoursAgo, PackFinding.Kind expected) {
        List<PackFinding> found = PackReview.findings(
                wiring, List.of(member("new", 0, 1, 12.7, 0), member("odd", monthsOld, share, restVolts, hoursAgo)));

        assertThat(found)
                .extracting(PackFinding::kind)
                .isEqualTo(Stream.ofNullable(expected).toList());
        assertThat(found).allMatch(finding -> finding.tags().equals(List.of("odd", "new")));
    }

    @Test
    void acrossMethodsOnlyTheGapBetweenTheRangesCounts() {
        Function<Double, List<PackFinding>> besideRangeUpTo = high -> PackReview.findings(
                Wiring.PARALLEL,
                List.of(
                        member("new", 0, 1, 12.7, 0),
                        new Member(
                                "other",
                                Chemistry.FLOODED,
                                6,
                                TODAY,
                                Health.WATCH,
                                new Member.Strength(NOW, "another method", 0.5, 0.6, high),
                                null)));

        assertThat(besideRangeUpTo.apply(0.85)).isEmpty();
        assertThat(besideRangeUpTo.apply(0.75)).extracting(PackFinding::figure).containsExactly(25.0);
    }

    @ParameterizedTest
    @CsvSource({"6,0.8,0,KEEP", "6,0.79,0,REPLACE_WEAK", "13,0.95,0,REPLACE_OLD", "6,0.95,2400,TEST_FIRST"})
    void aMateStaysOnlyIfItWouldMatchANewBattery(
            int monthsOld, double share, int hoursAgo, PackReview.MateAdvice expected) {
        assertThat(PackReview.besideNew(member("mate", monthsOld, share, 12.7, hoursAgo), TODAY))
                .isEqualTo(expected);
    }
}
