package org.cellbench.diagnostics.logs;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.SampleColumns;
import org.cellbench.diagnostics.Statistics;
import org.cellbench.diagnostics.phrases.Phrase;
import org.cellbench.diagnostics.phrases.PhraseCode;
import org.cellbench.diagnostics.tables.Numbers;

/** Says which units had to be assumed, and asks for one where the result is more than a battery could give. */
final class AssumedUnits {
    /**
     * The most Ah by the highest voltage. Lead cells are made up to about 3,000 Ah, LiFePO4 cells to 300, other lithium
     * cells seldom over 150, and a forklift's battery to 1,000.
     */
    private static final NavigableMap<Double, Double> MOST_AH_FROM_VOLTS =
            new TreeMap<>(Map.of(0.0, 400.0, 1.9, 4_000.0, 2.8, 400.0, 3.75, 150.0, 5.0, 1_000.0));
    /** Far beyond a wrong rating or a wrong battery, and far short of a thousandfold. */
    private static final double MOST_TIMES_THE_RATING = 50;

    private static final double MOST_AMPS = 3_000;
    /** A starter motor draws more, but not for minutes. */
    private static final double MOST_LASTING_AMPS = 400;

    private static final double LASTING_S = 120;
    /** Rows that are fewer milliseconds apart are rare. */
    private static final double COULD_BE_MILLISECONDS_FROM = 10;
    /** A longer step is a gap in the log. */
    private static final double MOST_USUAL_STEPS = 10;

    private static final double LONGEST_STEP_S = 86_400;
    /** What reading mA as A or ms as s does to the ampere-hours, and reading minutes or hours as seconds. */
    private static final List<Double> ERRORS = List.of(1e3, 1e6, 1 / 60.0, 1 / 3_600.0);

    private record Stretch(double ah, double seconds) {}

    private final List<Column> assumed;
    private final LogOptions options;

    AssumedUnits(Table table, Layout layout, LogOptions options) {
        this.options = options;
        this.assumed = layout.columns().stream()
                .filter(column -> column.unit() == null
                        && !table.mostly(
                                column.index(), cell -> Numbers.withUnit(cell).isPresent()))
                .toList();
    }

    Optional<Column> of(Quantity quantity) {
        return assumed.stream().filter(column -> column.quantity() == quantity).findFirst();
    }

    Optional<Phrase> warning() {
        return assumed.isEmpty()
                ? Optional.empty()
                : Optional.of(Phrase.of(
                        PhraseCode.UNITS_ASSUMED,
                        Phrase.joined(
                                ", ",
                                assumed.stream()
                                        .map(column -> column.quoted() + " (" + usualUnit(column.quantity()) + ")")
                                        .toList())));
    }

    private static String usualUnit(Quantity quantity) {
        return switch (quantity) {
            case TIME -> "s";
            case VOLTAGE -> "V";
            case CURRENT -> "A";
            case TEMPERATURE -> "°C";
            case COUNTER -> "Ah";
        };
    }

    void askIfImplausible(SampleColumns samples, List<Counter> counters, Questions questions) {
        if (of(Quantity.CURRENT).isEmpty() && (of(Quantity.TIME).isEmpty() || options.settles(Quantity.CURRENT))) {
            return;
        }
        double passedAh = Counter.passedAh(samples);
        List<Counter> stated = counters.stream().filter(Counter::hasUnit).toList();
        if (stated.stream().anyMatch(counter -> counter.fits(passedAh))) {
            return;
        }
        Optional<Counter> farOff = stated.stream()
                .filter(counter -> ERRORS.stream().anyMatch(error -> counter.fits(passedAh / error)))
                .findFirst();
        double stepS = Statistics.typical(1, samples.size(), i -> samples.timeS(i) - samples.timeS(i - 1));
        List<Column> suspects = new ArrayList<>(of(Quantity.CURRENT).stream().toList());
        of(Quantity.TIME)
                .filter(unused -> farOff.isPresent() || stepS >= COULD_BE_MILLISECONDS_FROM)
                .ifPresent(suspects::add);
        if (suspects.isEmpty()) {
            return;
        }
        Column suspect = suspects.get(0);
        farOff.map(counter -> Phrase.of(
                        PhraseCode.ASSUMED_UNIT_CONTRADICTS_COUNTER,
                        suspect.quoted(),
                        usualUnit(suspect.quantity()),
                        rounded(passedAh),
                        counter.quoted(),
                        rounded(counter.total())))
                .or(() -> beyondAnyBattery(suspect, samples, stepS))
                .ifPresent(doubt -> questions.ask(
                        doubt,
                        suspects.stream()
                                .map(column -> LogOptions.Setting.unitOf(column.quantity()))
                                .toArray(LogOptions.Setting[]::new)));
    }

    private Optional<Phrase> beyondAnyBattery(Column suspect, SampleColumns samples, double stepS) {
        double volts = IntStream.range(0, samples.size())
                .mapToDouble(i -> Math.abs(samples.volts(i)))
                .max()
                .orElse(0);
        double amps = IntStream.range(0, samples.size())
                .mapToDouble(i -> Math.abs(samples.amps(i)))
                .max()
                .orElse(0);
        double mostAh = requireNonNull(MOST_AH_FROM_VOLTS.floorEntry(volts)).getValue();
        Stretch largest = largestStretch(samples, stepS);
        boolean tooStrong = amps > MOST_AMPS
                || (largest.seconds() > LASTING_S
                        && largest.ah() * 3_600 / largest.seconds() > Math.max(MOST_LASTING_AMPS, mostAh / 2));
        Double batteryAh = options.batteryAh();
        if (batteryAh != null && batteryAh > 0) {
            mostAh = Math.min(MOST_TIMES_THE_RATING * batteryAh, Math.max(mostAh, 2 * batteryAh));
        }
        return largest.ah() > mostAh || (tooStrong && of(Quantity.CURRENT).isPresent())
                ? Optional.of(Phrase.of(
                        PhraseCode.ASSUMED_UNIT_IMPLAUSIBLE,
                        suspect.quoted(),
                        usualUnit(suspect.quantity()),
                        rounded(largest.ah()),
                        rounded(amps),
                        rounded(volts)))
                : Optional.empty();
    }

    /** Of the stretches in which the current keeps its direction. */
    private static Stretch largestStretch(SampleColumns samples, double stepS) {
        Stretch largest = new Stretch(0, 0);
        double ah = 0;
        double seconds = 0;
        for (int i = 1; i < samples.size(); i++) {
            double spanS = Math.min(
                    samples.timeS(i) - samples.timeS(i - 1), Math.min(MOST_USUAL_STEPS * stepS, LONGEST_STEP_S));
            boolean goesOn = samples.amps(i) * samples.amps(i - 1) > 0;
            ah = goesOn ? ah + Math.abs(samples.amps(i) + samples.amps(i - 1)) / 2 * spanS / 3_600 : 0;
            seconds = goesOn ? seconds + spanS : 0;
            largest = ah > largest.ah() ? new Stretch(ah, seconds) : largest;
        }
        return largest;
    }

    private static Phrase rounded(double value) {
        return Phrase.number(
                new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString());
    }
}
