package org.cellbench.diagnostics.logs;

import java.util.BitSet;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.SampleColumns;
import org.cellbench.diagnostics.tables.Row;

/** A column that calls each row a charge or a discharge, as cyclers with an unsigned current have. */
final class StepWords {
    private static final Pattern HEADING =
            Pattern.compile("(?i).*(stat(e|us)|mod[eo]|\\bmd\\b|command|type|step|estado|etapa|fase|phase).*");
    private static final Pattern DISCHARGE = Pattern.compile("(?i)d|(.*[^a-z])?(dch|dis|dsg|descar).*");
    private static final Pattern CHARGE = Pattern.compile("(?i)c|(.*[^a-z])?(chg|cha|carg|carreg).*");

    private final int index;
    private final BitSet discharging = new BitSet();
    private final BitSet charging = new BitSet();
    private String lastWord = "";
    private int lastDirection;

    private StepWords(int index) {
        this.index = index;
    }

    /** A long rest may open the file, so the words themselves may come only after the first rows. */
    static Optional<StepWords> in(Table table) {
        return IntStream.range(0, table.header().width())
                .filter(i -> HEADING.matcher(table.label(i).text()).matches()
                        && table.mostly(i, cell -> Character.isLetter(cell.charAt(0))))
                .mapToObj(StepWords::new)
                .findFirst();
    }

    void take(Row row, int sample) {
        String word = row.cell(index);
        if (!word.equals(lastWord) && word.length() < 100) {
            lastWord = word;
            lastDirection = DISCHARGE.matcher(word).matches()
                    ? -1
                    : CHARGE.matcher(word).matches() ? 1 : 0;
        }
        discharging.set(sample, lastDirection < 0);
        charging.set(sample, lastDirection > 0);
    }

    /** For a current that has its signs: 1 if the words show that positive charges, -1 if the opposite, else 0. */
    int convention(SampleColumns samples) {
        double inward = charging.stream().mapToDouble(samples::amps).sum();
        double outward = discharging.stream().mapToDouble(samples::amps).sum();
        double all = IntStream.range(0, samples.size())
                .mapToDouble(i -> Math.abs(samples.amps(i)))
                .sum();
        return inward * outward < 0 && Math.abs(inward - outward) > 0.9 * all ? (int) Math.signum(inward) : 0;
    }

    /** Gives the current its sign if it has none and the words cover the load. Returns whether it did. */
    boolean sign(SampleColumns samples) {
        double peak = IntStream.range(0, samples.size())
                .mapToDouble(samples::amps)
                .max()
                .orElse(0);
        double faint = peak / 100;
        if (peak <= 0
                || IntStream.range(0, samples.size()).anyMatch(i -> samples.amps(i) < -faint)
                || IntStream.range(0, samples.size())
                                .filter(i -> samples.amps(i) > faint && !charging.get(i) && !discharging.get(i))
                                .count()
                        > samples.size() / 100) {
            return false;
        }
        discharging.stream().forEach(i -> samples.setAmps(i, -Math.abs(samples.amps(i))));
        return true;
    }
}
