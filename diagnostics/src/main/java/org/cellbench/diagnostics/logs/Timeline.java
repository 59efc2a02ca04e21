package org.cellbench.diagnostics.logs;

import java.util.BitSet;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.SampleColumns;
import org.cellbench.diagnostics.Statistics;
import org.cellbench.diagnostics.phrases.Phrase;
import org.cellbench.diagnostics.phrases.PhraseCode;
import org.cellbench.diagnostics.tables.UnreadableFileException;

/** Mends a log's times until they ascend from zero, saying what it did, or refuses where it would have to guess. */
final class Timeline {
    /** Loggers that merge two instruments step back by a fraction of a second. */
    private static final double JITTER_S = 1;
    /** Wrong times that go on for longer than this are a clock that was changed. */
    private static final int LONGEST_ODD_RUN = 3;
    /** A row further than this many from its place has a wrong time, rather than a wrong place. */
    private static final int FURTHEST_DISPLACED = 10;

    private static final double HOUR_S = 3_600;
    private static final double HALF_DAY_S = 43_200;
    private static final double COARSEST_TICK_S = 600;
    private static final double REPEATING_SHARE = 0.3;
    private static final double OTHER_VOLTAGE_SHARE = 0.03;
    private static final double SAME_CURRENT_SHARE = 0.2;

    private final SampleColumns samples;
    private final int[] lines;
    private final TimeColumn column;
    private final Warnings warnings;
    private final BitSet dropped = new BitSet();
    private boolean reversed;
    private double shiftS;
    private double usualStepS;

    Timeline(SampleColumns samples, int[] lines, TimeColumn column, Warnings warnings) {
        this.samples = samples;
        this.lines = lines;
        this.column = column;
        this.warnings = warnings;
    }

    boolean runsBackwards() {
        return steps(step -> step < 0) > 2 * steps(step -> step > 0);
    }

    /** The samples that {@link #mend} removed. */
    BitSet dropped() {
        return dropped;
    }

    /** Returns what the first sample's time was. */
    double mend() throws UnreadableFileException {
        reversed = runsBackwards();
        if (reversed) {
            samples.reverse();
        }
        usualStepS = Statistics.typical(1, samples.size(), i -> Math.max(0, samples.timeS(i) - samples.timeS(i - 1)));
        double originS = samples.timeS(0);
        int latest = 0;
        for (int i = 1; i < samples.size(); i++) {
            samples.setTimeS(i, samples.timeS(i) + shiftS);
            if (isInPlace(i, latest, originS)) {
                latest = i;
            }
        }
        if (dropped.cardinality() > samples.size() / 4 + LONGEST_ODD_RUN) {
            throw new UnreadableFileException(PhraseCode.TIMES_IN_NO_ORDER, line(dropped.nextSetBit(0)));
        }
        samples.remove(dropped);
        samples.sortByTime();
        double firstS = samples.timeS(0);
        spreadRepeats();
        // BDF's time counts from the test's start, which may lie a little before its first sample.
        double zeroS = column.label().equals(Bdf.TIME) && firstS >= 0 && firstS < HOUR_S ? 0 : firstS;
        for (int i = 0; i < samples.size(); i++) {
            samples.setTimeS(i, Math.rint((samples.timeS(i) - zeroS) * 1e6) / 1e6);
        }
        return firstS;
    }

    private long steps(DoublePredicate test) {
        return IntStream.range(1, samples.size())
                .filter(i -> test.test(samples.timeS(i) - samples.timeS(i - 1)))
                .count();
    }

    private int line(int index) {
        return lines[reversed ? samples.size() - 1 - index : index];
    }

    /** Of a row that has not been reached yet; NaN past the end. */
    private double aheadS(int index) {
        return index < samples.size() ? samples.timeS(index) + shiftS : Double.NaN;
    }

    private boolean isInPlace(int index, int latest, double originS) throws UnreadableFileException {
        double timeS = samples.timeS(index);
        double latestS = samples.timeS(latest);
        if (timeS >= latestS - JITTER_S) {
            double nextS = aheadS(index + 1);
            boolean spike = nextS >= latestS
                    && timeS > nextS + JITTER_S
                    && timeS - latestS > 1.5 * (nextS - latestS)
                    && !(aheadS(index + 2) < latestS);
            if (spike) {
                displaced(
                        index,
                        !(timeS > aheadS(Math.min(index + FURTHEST_DISPLACED, samples.size() - 1)) + usualStepS));
            }
            return !spike && timeS >= latestS;
        }
        double wrapS = wrapS(index, latestS);
        if (wrapS > 0) {
            shift(index, wrapS);
            return true;
        }
        boolean comesBack =
                IntStream.rangeClosed(index + 1, index + LONGEST_ODD_RUN).anyMatch(i -> aheadS(i) >= latestS);
        boolean hourRepeats = isClock() && isUsualStep(timeS + HOUR_S - latestS) && usualStepS < HOUR_S / 2;
        if (hourRepeats && (!comesBack || aheadS(index + 1) < latestS)) {
            warnings.atLine(line(index), Phrase.of(PhraseCode.REPAIRED_SUMMER_TIME_END));
            shift(index, HOUR_S);
            return true;
        } else if (comesBack || index + 1 == samples.size()) {
            displaced(index, timeS > originS && timeS >= samples.timeS(Math.max(0, latest - FURTHEST_DISPLACED)));
            return false;
        }
        restart(index, latest, originS);
        return true;
    }

    private boolean isClock() {
        return column instanceof DatedColumn || column.periodS() > HOUR_S;
    }

    private boolean isUsualStep(double stepS) {
        return stepS >= 0 && stepS <= Math.max(JITTER_S, 3 * usualStepS);
    }

    /** A clock passes midnight, or noon on a dial of twelve hours. The timer of a step goes back to zero instead. */
    private double wrapS(int index, double latestS) {
        double periodS = column.periodS();
        double timeS = samples.timeS(index);
        if (periodS > HALF_DAY_S && isUsualStep(timeS + HALF_DAY_S - latestS) && timeS - shiftS >= HOUR_S) {
            return HALF_DAY_S;
        }
        double stepS = timeS + periodS - latestS;
        boolean restartsAtZero = isUsualStep(timeS - shiftS) && !isUsualStep(stepS / 10);
        return stepS >= 0 && stepS < periodS / 2 && !restartsAtZero ? periodS : 0;
    }

    private void displaced(int index, boolean nearItsPlace) {
        warnings.atLine(
                line(index),
                nearItsPlace
                        ? Phrase.of(PhraseCode.REPAIRED_ROW_ORDER)
                        : Phrase.of(PhraseCode.ROW_SKIPPED, PhraseCode.STRAY_TIME));
        dropped.set(index, !nearItsPlace);
    }

    private void restart(int index, int latest, double originS) throws UnreadableFileException {
        double ownS = samples.timeS(index) - shiftS;
        if (column instanceof DatedColumn || ownS > Math.min(originS, 3 * usualStepS) + 3 * usualStepS + JITTER_S) {
            throw new UnreadableFileException(PhraseCode.TIME_GOES_BACK, line(index));
        }
        // A second test under the first would pass for one battery of twice the capacity.
        if (Math.abs(samples.volts(index) / samples.volts(latest) - 1) > OTHER_VOLTAGE_SHARE
                && Math.abs(samples.amps(index) - samples.amps(latest))
                        <= SAME_CURRENT_SHARE * Math.abs(samples.amps(latest))) {
            throw new UnreadableFileException(PhraseCode.SEVERAL_TESTS_IN_FILE, line(index));
        }
        warnings.atLine(line(index), Phrase.of(PhraseCode.REPAIRED_TIME_RESTART));
        shift(index, samples.timeS(latest) - shiftS);
    }

    private void shift(int index, double byS) {
        shiftS += byS;
        samples.setTimeS(index, samples.timeS(index) + byS);
    }

    /** Where the stamps are coarser than the sampling, the rows of each stamp share the time until the next tick. */
    private void spreadRepeats() throws AmbiguousLogException {
        int size = samples.size();
        double tickS = IntStream.range(1, size)
                .mapToDouble(i -> samples.timeS(i) - samples.timeS(i - 1))
                .filter(step -> step > 0)
                .min()
                .orElse(0);
        long repeats = steps(step -> step == 0);
        if (tickS == 0 || repeats < Math.max(FURTHEST_DISPLACED, REPEATING_SHARE * size)) {
            return;
        } else if (tickS > COARSEST_TICK_S) {
            throw new AmbiguousLogException(
                    Phrase.of(
                            PhraseCode.TIME_TOO_COARSE,
                            UnreadableFileException.quoted(column.label()),
                            Math.round(tickS)),
                    LogOptions.Setting.TIME_COLUMN,
                    LogOptions.Setting.INTERVAL);
        }
        for (int from = 0, to; from < size; from = to) {
            double stampS = samples.timeS(from);
            to = from;
            while (to < size && samples.timeS(to) == stampS) {
                to++;
            }
            for (int i = from; i < to; i++) {
                samples.setTimeS(i, stampS + tickS * (i - from) / (to - from));
            }
        }
        warnings.add(PhraseCode.REPEATED_TIMES_SPREAD, repeats);
    }
}
