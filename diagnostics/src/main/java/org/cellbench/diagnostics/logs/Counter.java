package org.cellbench.diagnostics.logs;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbench.diagnostics.SampleColumns;
import org.cellbench.diagnostics.phrases.Phrase;
import org.cellbench.diagnostics.phrases.PhraseCode;
import org.cellbench.diagnostics.segments.Throughput;
import org.cellbench.diagnostics.tables.Label;
import org.cellbench.diagnostics.tables.Row;

/** Follows a tester's own count of ampere-hours. It shows which way the current flows, and checks its integral. */
final class Counter {
    private static final double TOLERANCE = 0.05;
    /** A fall to under this share of the last value is the count starting again. */
    private static final double RESET_SHARE = 0.5;

    private static final Set<String> INWARD = Label.wordSet("charged charging chg in entrada carregada recarga");
    private static final Set<String> OUTWARD = Label.wordSet(
            "discharge discharged discharging dchg dischg dsg dis out used drawn consumed descarga descarregada saida");
    /** Alone, either is the name of the quantity, whichever way it flows. */
    private static final Set<String> CHARGE = Label.wordSet("charge carga");

    private static final Set<String> CAPACITY = Label.wordSet("capacity cap capacidade q");

    private final Column column;
    private BitSet rises = new BitSet();
    private BitSet falls = new BitSet();
    private BitSet resets = new BitSet();
    private double previous = Double.NaN;
    private double counted;
    private double largestStep;

    Counter(Column column) {
        this.column = column;
    }

    void take(Row row, int sample) {
        double value = column.read(row);
        if (Double.isNaN(value)) {
            return;
        }
        if (Math.abs(value) >= RESET_SHARE * Math.abs(previous)) {
            counted += Math.abs(value - previous);
            largestStep = Math.max(largestStep, Math.abs(value - previous));
            rises.set(sample, value > previous);
            falls.set(sample, value < previous);
        } else if (!Double.isNaN(previous)) {
            resets.set(sample);
        }
        previous = value;
    }

    /** Keeps step with the samples when some are removed. */
    void remove(BitSet samples) {
        rises = without(rises, samples);
        falls = without(falls, samples);
        resets = without(resets, samples);
    }

    private static BitSet without(BitSet bits, BitSet removed) {
        BitSet kept = new BitSet();
        for (int from = removed.nextClearBit(0), to = 0; from < bits.length(); from = removed.nextClearBit(from + 1)) {
            kept.set(to++, bits.get(from));
        }
        return kept;
    }

    /** 1 if it rose since the sample before, -1 if it fell, else 0. */
    int step(int sample) {
        return rises.get(sample) ? 1 : falls.get(sample) ? -1 : 0;
    }

    boolean startsAgainWithin(int from, int to) {
        return !resets.get(from, to).isEmpty();
    }

    boolean onlyRises() {
        return rises.cardinality() > 10 * falls.cardinality();
    }

    /** 1 if its heading says that it counts what goes in, -1 if what comes out, else 0. */
    int namedDirection(boolean besideOneOfDischarge) {
        Label label = column.label();
        boolean inward =
                label.hasAny(INWARD) || (label.hasAny(CHARGE) && (besideOneOfDischarge || label.hasAny(CAPACITY)));
        boolean goesOneWay = counted == 0 || onlyRises() || falls.cardinality() > 10 * rises.cardinality();
        if (!goesOneWay) {
            return 0;
        }
        // "Capacity in Ah" and "Discharge in Ah" only name their unit.
        boolean onlyNamesUnit = label.text().matches("(?i).* in m?Ah\\W*");
        return label.hasAny(OUTWARD) ? (label.hasAny(CHARGE) ? 0 : -1) : inward && !onlyNamesUnit ? 1 : 0;
    }

    boolean hasUnit() {
        return column.unit() != null;
    }

    double total() {
        return counted;
    }

    String quoted() {
        return column.quoted();
    }

    /** In either direction. */
    static double passedAh(SampleColumns samples) {
        return IntStream.range(1, samples.size())
                .mapToDouble(i -> (Math.abs(samples.amps(i)) + Math.abs(samples.amps(i - 1)))
                        / 2
                        * (samples.timeS(i) - samples.timeS(i - 1))
                        / 3_600)
                .sum();
    }

    /** A counter may follow the charge, the discharge or both, so any one that fits any of those will do. */
    static Optional<Phrase> disagreement(List<Counter> counters, Throughput integrated) {
        List<Counter> moved = counters.stream().filter(each -> each.counted > 0).toList();
        if (moved.isEmpty()
                || Stream.of(
                                integrated.dischargedAh(),
                                integrated.chargedAh(),
                                integrated.dischargedAh() + integrated.chargedAh())
                        .anyMatch(ah -> moved.stream().anyMatch(each -> each.fits(ah)))) {
            return Optional.empty();
        }
        Counter first = moved.get(0);
        Phrase total = Phrase.significant(first.counted, 4);
        return Optional.of(Phrase.of(
                PhraseCode.COUNTER_DISAGREES,
                first.column.quoted(),
                first.hasUnit() ? Phrase.of(PhraseCode.AMP_HOURS, total) : total,
                Phrase.significant(integrated.dischargedAh(), 4),
                Phrase.significant(integrated.chargedAh(), 4)));
    }

    boolean fits(double ah) {
        List<Double> scales = hasUnit() ? List.of(1.0) : List.of(1.0, 0.001);
        double slack = Math.min(2 * largestStep, counted / 4);
        return counted > 0
                && scales.stream().anyMatch(scale -> Math.abs(counted * scale - ah) <= TOLERANCE * ah + slack * scale);
    }
}
