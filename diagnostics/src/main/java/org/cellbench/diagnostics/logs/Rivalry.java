package org.cellbench.diagnostics.logs;

import java.util.Set;
import org.cellbench.diagnostics.phrases.Phrase;
import org.cellbench.diagnostics.phrases.PhraseCode;
import org.cellbench.diagnostics.tables.Label;
import org.cellbench.diagnostics.tables.Row;

/**
 * Compares the chosen column with one that is just as likely, to the end of the file. Sums over some rows are compared,
 * since two readings of one thing differ by noise and lag in every single row.
 */
final class Rivalry {
    static final Set<String> AVERAGED =
            Label.wordSet("avg ave average averaged mean filt filtered smooth smoothed slow iavg vavg media medio");

    private static final Set<String> INSTANT =
            Label.wordSet("fast inst instant instantaneous ifast vfast instantanea rapida");
    private static final int ROWS_SUMMED = 20;
    private static final double VOLTAGE_SHARE = 0.02;
    private static final double CURRENT_SHARE = 0.05;
    /** Where the headings say that they are two readings of one current. */
    private static final double FAST_AND_AVERAGED_SHARE = 0.2;

    private final Column chosen;
    private final Column rival;
    private int rows;
    private double pendingDifference;
    private double difference;
    private double size;

    Rivalry(Column chosen, Column rival) {
        this.chosen = chosen;
        this.rival = rival;
    }

    /** By size alone, as one of them may have no sign. */
    void take(Row row) {
        double one = Math.abs(chosen.read(row));
        double other = Math.abs(rival.read(row));
        if (!Double.isNaN(one + other)) {
            pendingDifference += one - other;
            size += Math.max(one, other);
            if (++rows % ROWS_SUMMED == 0) {
                difference += Math.abs(pendingDifference);
                pendingDifference = 0;
            }
        }
    }

    void askIfTheyDiffer(Questions questions) {
        LogOptions.Setting setting = LogOptions.Setting.columnOf(chosen.quantity());
        if (difference + Math.abs(pendingDifference) > agreeingShare() * size && !questions.asksFor(setting)) {
            questions.ask(
                    Phrase.of(PhraseCode.RIVAL_COLUMNS, chosen.quantity().phrase(), chosen.quoted(), rival.quoted()),
                    setting);
        }
    }

    private double agreeingShare() {
        if (chosen.quantity() != Quantity.CURRENT) {
            return VOLTAGE_SHARE;
        }
        return chosen.label().hasAny(AVERAGED) && rival.label().hasAny(INSTANT)
                ? FAST_AND_AVERAGED_SHARE
                : CURRENT_SHARE;
    }
}
