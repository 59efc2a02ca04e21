package org.cellbench.diagnostics.trends;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForecastTest {
    private static final Instant START = Instant.parse("2025-01-01T00:00:00Z");

    private static List<Forecast.Point> history(int daysApart, double... values) {
        return IntStream.range(0, values.length)
                .mapToObj(i -> new Forecast.Point(START.plus(Duration.ofDays((long) i * daysApart)), values[i]))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "100,100 95 90,TOO_LITTLE_HISTORY",
        "29,100 95 90 85,TOO_LITTLE_HISTORY",
        "0,100 99 95 93 90 85,TOO_LITTLE_HISTORY",
        "30,100 95 90 85,CROSSES",
        "100,100 69,PAST_LIMIT",
        "100,100 90 101 92 97,STEADY",
        "100,90 93 96 99,STEADY",
        "100,200 196 192 188 184,BEYOND_HORIZON",
        "100,100 96 97 91 90,OPEN_ENDED"
    })
    void aDateIsGivenOnlyWhereTheHistoryBearsIt(int daysApart, String values, Forecast.Outlook outlook) {
        double[] falling = Stream.of(values.split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();

        assertThat(Forecast.of(history(daysApart, falling), 70, false).outlook())
                .isEqualTo(outlook);
        assertThat(Forecast.of(
                                history(
                                        daysApart,
                                        Arrays.stream(falling)
                                                .map(value -> -value)
                                                .toArray()),
                                -70,
                                true)
                        .outlook())
                .isEqualTo(outlook);
    }

    @Test
    void theRangeHoldsTheTrueDateAboutNineTimesInTen() {
        Random random = new Random(1);
        Instant crossing = START.plus(Duration.ofDays(600));

        long held = IntStream.range(0, 500)
                .mapToObj(unused -> history(
                        60,
                        IntStream.range(0, 7)
                                .mapToDouble(i -> 100 - 3 * i + random.nextGaussian() * 2.5)
                                .toArray()))
                .map(history -> Forecast.of(history, 70, false))
                .filter(each -> each.earliest() != null
                        && !each.earliest().isAfter(crossing)
                        && (each.latest() == null || !each.latest().isBefore(crossing)))
                .count();

        assertThat(held).isBetween(430L, 480L);
    }
}
