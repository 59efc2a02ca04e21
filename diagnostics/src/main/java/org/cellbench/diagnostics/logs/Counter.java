package org.cellbench.diagnostics.logs;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellbench.diagnostics.segments.Throughput;
import org.cellbench.diagnostics.tables.Row;

/** Follows a tester's own count of ampere-hours, which is only ever a check on the integral of the current. */
final class Counter {
    private static final double TOLERANCE = 0.05;
    /** A fall to under this share of the last value is the count starting again. */
    private static final double RESET_SHARE = 0.5;

    private final Column column;
    private double previous = Double.NaN;
    private double counted;
    private double largestStep;

    Counter(Column column) {
        this.column = column;
    }

    void take(Row row) {
        double value = column.read(row);
        if (Double.isNaN(value)) {
            return;
        }
        if (Math.abs(value) >= RESET_SHARE * Math.abs(previous)) {
            counted += Math.abs(value - previous);
            largestStep = Math.max(largestStep, Math.abs(value - previous));
        }
        previous = value;
    }

    /** A counter may follow the charge, the discharge or both, so any one that fits any of those will do. */
    static Optional<String> disagreement(List<Counter> counters, Throughput integrated) {
        List<Counter> moved = counters.stream().filter(each -> each.counted > 0).toList();
        if (moved.isEmpty() || moved.stream().anyMatch(each -> each.fits(integrated))) {
            return Optional.empty();
        }
        Counter first = moved.get(0);
        return Optional.of(String.format(
                Locale.ROOT,
                "the counter %s adds up to %.4g%s, but the current gives %.4g Ah out and %.4g Ah in; the current was used,"
                        + " so check its unit and the time's",
                first.column.quoted(),
                first.counted,
                first.column.unit() == null ? "" : " Ah",
                integrated.dischargedAh(),
                integrated.chargedAh()));
    }

    private boolean fits(Throughput integrated) {
        List<Double> scales = column.unit() == null ? List.of(1.0, 0.001) : List.of(1.0);
        double slack = Math.min(2 * largestStep, counted / 4);
        return Stream.of(
                        integrated.dischargedAh(),
                        integrated.chargedAh(),
                        integrated.dischargedAh() + integrated.chargedAh())
                .anyMatch(ah -> scales.stream()
                        .anyMatch(scale -> Math.abs(counted * scale - ah) <= TOLERANCE * ah + slack * scale));
    }
}
