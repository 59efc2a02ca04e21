package org.cellbench.diagnostics.tables;

import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.IntFunction;
import org.cellbench.diagnostics.phrases.Phrase;
import org.cellbench.diagnostics.phrases.PhraseCode;

/** Finds the columns whose content an import leaves behind, so that it can name them. An empty column loses nothing. */
public final class UnusedColumns {
    /** A wider row is a stray line, and would swamp the list. */
    private static final int MOST_COLUMNS = 1_000;

    private static final int LONGEST_NAME_CHARS = 120;

    private final BitSet accountedFor = new BitSet();
    private final BitSet unused = new BitSet();

    /** {@code used} counts from 0. */
    public UnusedColumns(Collection<Integer> used) {
        used.forEach(accountedFor::set);
    }

    /** For a table that is held whole. */
    public static List<String> of(Row header, List<Row> rows, Collection<Integer> used) {
        UnusedColumns columns = new UnusedColumns(used);
        rows.forEach(columns::take);
        return columns.names(header::cell);
    }

    /** For a column that proves to be of use only once the rows are read. */
    public void use(int column) {
        accountedFor.set(column);
        unused.clear(column);
    }

    public void take(Row row) {
        int width = Math.min(row.cells().size(), MOST_COLUMNS);
        for (int i = accountedFor.nextClearBit(0); i < width; i = accountedFor.nextClearBit(i + 1)) {
            if (!row.cell(i).isEmpty()) {
                unused.set(i);
                accountedFor.set(i);
            }
        }
    }

    /** From the left, each by its heading; one that has none is "column 5". */
    public List<String> names(IntFunction<String> headings) {
        return Phrase.englishList(
                unused.stream().mapToObj(i -> name(headings.apply(i), i)).toList());
    }

    private static Phrase name(String heading, int index) {
        if (heading.isEmpty()) {
            return Phrase.of(PhraseCode.COLUMN_NUMBER, index + 1);
        }
        return Phrase.verbatim(
                heading.length() > LONGEST_NAME_CHARS ? heading.substring(0, LONGEST_NAME_CHARS) + "..." : heading);
    }
}
