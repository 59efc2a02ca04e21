package org.cellbench.diagnostics.logs;

import java.io.IOException;
import java.time.Duration;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellbench.diagnostics.phrases.Phrase;
import org.cellbench.diagnostics.phrases.PhraseCode;
import org.cellbench.diagnostics.tables.Dates;
import org.cellbench.diagnostics.tables.Row;
import org.cellbench.diagnostics.tables.Sheet;
import org.cellbench.diagnostics.tables.UnreadableFileException;
import org.jspecify.annotations.Nullable;

/** Goes through a column of dates until one shows whether the day or the month comes first. */
final class DateOrderSearch implements Sheet.Visitor {
    private static final Duration DAY = Duration.ofDays(1);

    private static final int SHORTEST_DATE_CHARS = 6;

    private final Function<Row, String> cell;
    private final int firstLine;
    private Dates.@Nullable Order order;
    private String previous = "";
    private String ambiguous = "";
    private boolean dateChanges;

    DateOrderSearch(Table table, Function<Row, String> cell) throws IOException {
        this.cell = cell;
        this.firstLine = table.firstRows().get(0).line();
        table.sheet().scan(this);
    }

    @Override
    public boolean visit(Row row) {
        String text = row.line() < firstLine ? "" : cell.apply(row);
        int space = previous.indexOf(' ');
        if (space >= SHORTEST_DATE_CHARS && text.regionMatches(0, previous, 0, space + 1)) {
            previous = text;
            return true;
        }
        Dates.Stamp dayFirst = Dates.parse(text, Dates.Order.DMY);
        Dates.Stamp before = Dates.parse(previous, Dates.Order.DMY);
        if (dayFirst != null
                && before != null
                && dayFirst.local().toLocalDate().equals(before.local().toLocalDate())) {
            previous = text;
            return true;
        }
        order = Dates.orderShownBy(text);
        if (order != null || dayFirst == null) {
            return order == null;
        } else if (!text.matches("\\d\\d?[-/.] ?\\d.*")) {
            // The year comes first, or the month has a name.
            order = Dates.Order.DMY;
        } else if (before != null) {
            dateChanges = true;
            order = Stream.of(Dates.Order.values())
                    .filter(each -> passesMidnight(text, each))
                    .findFirst()
                    .orElse(null);
        }
        ambiguous = ambiguous.isEmpty() && Dates.isAmbiguous(text) ? text : ambiguous;
        previous = text;
        return order == null;
    }

    /** In the other order, the same step would take a month. */
    private boolean passesMidnight(String text, Dates.Order tried) {
        Dates.Stamp from = Dates.parse(previous, tried);
        Dates.Stamp to = Dates.parse(text, tried);
        return from != null
                && to != null
                && Duration.between(from.local(), to.local()).abs().compareTo(DAY) < 0;
    }

    /** Null if no date shows it. */
    Dates.@Nullable Order order() {
        return order == null && ambiguous.isEmpty() ? Dates.Order.DMY : order;
    }

    /** Whether the order would change durations, and not only the log's date. */
    boolean dateChanges() {
        return dateChanges;
    }

    Phrase doubt() {
        return Phrase.of(PhraseCode.AMBIGUOUS_DATE, UnreadableFileException.quoted(ambiguous));
    }
}
