package org.cellbench.diagnostics.logs;

import java.util.List;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.SampleColumns;
import org.cellbench.diagnostics.Statistics;
import org.cellbench.diagnostics.phrases.Phrase;
import org.cellbench.diagnostics.phrases.PhraseCode;
import org.cellbench.diagnostics.tables.Label;
import org.cellbench.diagnostics.tables.UnreadableFileException;

/** Tells the time that is left, which is a guess and no clock, from the time of a log whose newest row comes first. */
final class Countdown {
    private static final String TIME_LEFT =
            ".* (remain\\w*|rem|left|timeleft|countdown|count down|eta|until|till|tte|ttf"
                    + "|ttg|to (depletion|empty|full|go|end|finish|charge|discharge|cutoff|complet\\w+)|estimated?|predicted"
                    + "|autonom\\w+|restante|regressiv[ao]|estimad[ao]|falta\\w*|restzeit|verbleibend\\w*) .*";

    private Countdown() {}

    static boolean isNamed(Label label) {
        return (" " + String.join(" ", label.words()) + " ").matches(TIME_LEFT);
    }

    static AmbiguousLogException refusal(Label label) {
        return new AmbiguousLogException(
                Phrase.of(PhraseCode.COUNTDOWN_COLUMN, UnreadableFileException.quoted(label.text())),
                LogOptions.Setting.INTERVAL,
                LogOptions.Setting.TIME_COLUMN);
    }

    /** For times that fall down the file. Read backwards by mistake, a discharge would become a charge. */
    static void ruleOut(SampleColumns samples, TimeColumn time, List<Counter> counters, Warnings warnings)
            throws AmbiguousLogException {
        int last = samples.size() - 1;
        if (time.instant(samples.timeS(0)) != null || time instanceof DatedColumn) {
            return;
        }
        Label label = Label.of(time.label());
        int order = counters.stream().anyMatch(Counter::onlyRises)
                        && counters.stream().noneMatch(counter -> counter.step(last / 2) < 0)
                ? 1
                : Response.of(samples, 0, samples.size()).order();
        if (order < 0
                || (order == 0
                        && Heading.timeAdjustment(label) > 0
                        && !label.words().contains("runtime"))) {
            return;
        }
        double stepS = Statistics.typical(1, samples.size(), i -> samples.timeS(i - 1) - samples.timeS(i));
        boolean couldBeAClock = time.periodS() > 0 || samples.timeS(last) <= 3 * stepS;
        boolean dischargesDownTheFile = samples.volts(last) < samples.volts(0)
                && IntStream.rangeClosed(0, last).allMatch(i -> samples.amps(i) < 0);
        String quoted = UnreadableFileException.quoted(time.label());
        if (order > 0
                || !couldBeAClock
                || dischargesDownTheFile
                || label.words().contains("timer")) {
            throw new AmbiguousLogException(
                    Phrase.of(PhraseCode.TIME_COUNTS_DOWN, quoted),
                    LogOptions.Setting.INTERVAL,
                    LogOptions.Setting.TIME_COLUMN);
        }
        warnings.add(PhraseCode.READ_NEWEST_FIRST, quoted);
    }
}
