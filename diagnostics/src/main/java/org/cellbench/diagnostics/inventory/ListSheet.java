package org.cellbench.diagnostics.inventory;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.phrases.PhraseCode;
import org.cellbench.diagnostics.tables.Row;
import org.cellbench.diagnostics.tables.Sheet;
import org.cellbench.diagnostics.tables.TableFile;
import org.cellbench.diagnostics.tables.UnreadableFileException;

/** The header and the rows of a list, on whichever sheet of a file names the most of the list's fields. */
record ListSheet(Row header, List<Row> rows, boolean workbook, List<String> otherSheets) {
    private static final int HEADER_WITHIN_ROWS = 50;
    private static final int MOST_COLUMNS_SEARCHED = 200;

    private record Candidate(Sheet sheet, Row header, int score) {}

    /** {@code namedIn} gives the columns whose headings in a row are those of fields. */
    static ListSheet read(Path file, Function<Row, Collection<Integer>> namedIn) throws IOException {
        List<Candidate> candidates = new ArrayList<>();
        for (Sheet sheet : TableFile.sheets(file)) {
            candidate(sheet.withLongCells(), namedIn).ifPresent(candidates::add);
        }
        // Of equals, max keeps the first, which is the likeliest way to split a text.
        Candidate best = candidates.stream()
                .max(Comparator.comparingInt(Candidate::score))
                .orElseThrow(() -> new UnreadableFileException(PhraseCode.EMPTY_FILE));
        List<String> otherSheets = candidates.stream()
                .filter(each -> !each.sheet().name().isEmpty() && !each.equals(best))
                .map(each -> each.sheet().name())
                .toList();
        return new ListSheet(
                best.header(), rowsUnder(best), !best.sheet().name().isEmpty(), otherSheets);
    }

    /** Finds the column with the lowest rank. */
    static Optional<Integer> likeliestColumn(Row header, IntFunction<OptionalInt> rank) {
        return IntStream.range(0, Math.min(header.width(), MOST_COLUMNS_SEARCHED))
                .filter(index -> rank.apply(index).isPresent())
                .boxed()
                .min(Comparator.comparingInt(index -> rank.apply(index).orElseThrow()));
    }

    /** Puts the chosen columns in place of those that were found. A column outside the header is not read. */
    <F> Map<F, Integer> withChosen(Map<F, Integer> found, Map<F, Integer> chosen) {
        found.values().removeAll(chosen.values());
        found.putAll(chosen);
        found.values().removeIf(index -> index < 0 || index >= header.width());
        return found;
    }

    /** The row that names the most fields; with none, the widest. */
    private static Optional<Candidate> candidate(Sheet sheet, Function<Row, Collection<Integer>> namedIn)
            throws IOException {
        List<Row> first = new ArrayList<>();
        try {
            sheet.scan(row -> first.add(row) && first.size() < HEADER_WITHIN_ROWS);
        } catch (UnreadableFileException e) {
            // If this is the right way to split it, the same flaw is met again, and reported, as the rows are read.
            if (first.isEmpty() && !sheet.name().isEmpty()) {
                throw e;
            }
        }
        return IntStream.range(0, first.size())
                .mapToObj(i -> new Candidate(
                        sheet,
                        first.get(i),
                        score(first.get(i), namedIn.apply(first.get(i)), first.subList(i + 1, first.size()))))
                .max(Comparator.comparingInt(Candidate::score));
    }

    /** Split at its spaces, a header may name more fields, but the rows under it then have no cells for them. */
    private static int score(Row row, Collection<Integer> named, List<Row> below) {
        int width = below.stream().mapToInt(each -> each.cells().size()).max().orElse(Integer.MAX_VALUE);
        return !named.isEmpty()
                ? 100
                        * (int) Math.max(
                                1, named.stream().filter(index -> index < width).count())
                : (int) Math.min(
                        99,
                        row.filledCells().stream()
                                .filter(cell -> !cell.isEmpty())
                                .count());
    }

    private static List<Row> rowsUnder(Candidate table) throws IOException {
        List<Row> rows = new ArrayList<>();
        List<String> headings = table.header().filledCells();
        table.sheet().scan(row -> {
            if (rows.size() == InventoryFile.MOST_ROWS) {
                throw new UnreadableFileException(PhraseCode.TOO_MANY_ROWS, InventoryFile.MOST_ROWS);
            } else if (row.line() > table.header().line() && !row.filledCells().equals(headings)) {
                rows.add(row);
            }
            return true;
        });
        return rows;
    }
}
