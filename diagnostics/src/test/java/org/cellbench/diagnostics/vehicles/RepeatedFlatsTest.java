package org.cellbench.diagnostics.vehicles;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RepeatedFlatsTest {
    /** Each event is a day, then what was seen of battery A or B, or a breakdown. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    two flats on a good battery          | A   | 1 A FLAT, 2 A GOOD, 30 A FLAT                           | 2
    two breakdowns                       | A   | 1 breakdown, 30 breakdown, 31 A GOOD                    | 2
    a breakdown and a later flat         | A   | 1 breakdown, 30 A FLAT, 31 A GOOD                       | 2
    a breakdown and the flat after it    | A   | 1 breakdown, 2 A FLAT, 3 A GOOD                         | 0
    a no-start and its jump start        | A   | 1 breakdown, 1 breakdown, 3 A GOOD                      | 0
    one flat that is read twice          | A   | 1 A FLAT, 3 A FLAT, 4 A GOOD                            | 0
    one flat of both batteries           | A B | 1 A FLAT, 1 B FLAT, 2 A GOOD, 2 B GOOD                  | 0
    a battery that was never tested      | A   | 1 breakdown, 30 breakdown                               | 0
    a battery that tests weak            | A   | 1 breakdown, 2 A GOOD, 30 breakdown, 31 A WEAK          | 0
    a mate that tests weak               | A B | 1 breakdown, 30 breakdown, 31 A GOOD, 31 B WEAK         | 0
    a weak battery that has gone         | B   | 1 breakdown, 30 breakdown, 31 A WEAK, 32 A REMOVED, 33 B GOOD | 0
    a good battery that was swapped      | B   | 1 A FLAT, 2 A GOOD, 3 A REMOVED, 30 B FLAT, 31 B GOOD   | 2
    """)
    void theVehicleIsBlamedOnlyForSeparateFlatsOfGoodBatteries(
            String story, String present, String events, double flats) {
        List<RepeatedFlats.Observation> seen = new ArrayList<>();
        List<Instant> breakdowns = new ArrayList<>();
        for (String event : events.split(", ", -1)) {
            String[] words = event.split(" ", -1);
            Instant at = Instant.EPOCH.plus(Duration.ofDays(Long.parseLong(words[0])));
            if (words.length == 2) {
                breakdowns.add(at);
            } else {
                seen.add(new RepeatedFlats.Observation(words[1], at, RepeatedFlats.Seen.valueOf(words[2])));
            }
        }

        assertThat(RepeatedFlats.find(List.of(present.split(" ", -1)), seen, breakdowns)
                        .map(PackFinding::figure)
                        .orElse(0.0))
                .as(story)
                .isEqualTo(flats);
    }
}
