package org.cellbench.diagnostics.logs;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.SampleColumns;

/**
 * What a file's counters say of the current's direction.
 *
 * @param inward those that count only what goes in, by their headings
 * @param outward likewise
 * @param plain one whose heading names no direction, and which adds up to what the current does
 */
record CounterSigns(List<Counter> inward, List<Counter> outward, Optional<Counter> plain) {
    static CounterSigns of(List<Counter> counters, SampleColumns samples) {
        List<Counter> outward =
                counters.stream().filter(each -> each.namedDirection(false) < 0).toList();
        List<Counter> inward = counters.stream()
                .filter(each -> each.namedDirection(!outward.isEmpty()) > 0)
                .toList();
        double passedAh = counters.isEmpty() ? 0 : Counter.passedAh(samples);
        return new CounterSigns(
                inward,
                outward,
                counters.stream()
                        .filter(each -> !inward.contains(each) && !outward.contains(each) && each.fits(passedAh))
                        .findFirst());
    }

    /** One alone may be misnamed, and count both ways. Two leave no doubt. */
    boolean isPair() {
        return !inward.isEmpty() && !outward.isEmpty();
    }

    /** 1 if charge went in since the sample before, -1 if it came out, 0 if the counters do not say. */
    int named(int sample) {
        return (moves(inward, sample) ? 1 : 0) - (moves(outward, sample) ? 1 : 0);
    }

    private static boolean moves(List<Counter> counters, int sample) {
        for (Counter counter : counters) {
            if (counter.step(sample) != 0) {
                return true;
            }
        }
        return false;
    }

    /** A counter of the balance rises one way and falls the other, but does not say which way is the charge. */
    Optional<Counter> balance(int size) {
        return plain.filter(counter -> IntStream.of(1, -1)
                .allMatch(way -> IntStream.range(0, size)
                                .filter(i -> counter.step(i) == way)
                                .limit(2)
                                .count()
                        == 2));
    }

    /** Whether the count goes on from one load into the next, which it seldom does when the current turns. */
    boolean runsOn(int from, int to) {
        return plain.filter(counter -> !counter.startsAgainWithin(from, to)).isPresent();
    }
}
