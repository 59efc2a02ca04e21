package org.cellbench.diagnostics.inventory;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.phrases.Phrase;
import org.cellbench.diagnostics.phrases.PhraseCode;
import org.cellbench.diagnostics.tables.Label;
import org.cellbench.diagnostics.tables.Row;
import org.cellbench.diagnostics.tables.Sheet;
import org.cellbench.diagnostics.tables.TableFile;
import org.cellbench.diagnostics.tables.UnreadableFileException;
import org.cellbench.diagnostics.tables.UnusedColumns;

/** Finds an inventory's header and rows. What the cells mean is {@link InventoryCells}' to say. */
public record InventoryFile(
        Row header, Map<InventoryField, Integer> columns, List<Row> rows, boolean workbook, List<String> otherSheets) {
    public static final int MOST_ROWS = 200_000;

    /** As a chosen column: the field is not read. */
    public static final int NO_COLUMN = -1;

    private static final int HEADER_WITHIN_ROWS = 50;
    private static final Pattern MARGINS =
            Pattern.compile("^[\\s\\p{Z}\\u200B]+|(?<![\\s\\p{Z}\\u200B])[\\s\\p{Z}\\u200B]++$");
    private static final Pattern SUMMARY =
            Pattern.compile("(?i)(sub)?(total|totais|sum|soma|m[eé]dia|average)( geral)?:?");

    private static final Set<String> VAGUE = Label.wordSet(
            "local location localizacao base unidade yard shop garage terminal type tipo unit inservice installed");
    private static final List<String> EXPORT_HEADINGS = List.of("tag", "site", "chemistry", "cells", "ratedAh");

    private record Candidate(Sheet sheet, Row header, int score) {}

    /** {@code chosen} are columns, counted from 0, that take the place of those found by their headings. */
    public static InventoryFile read(Path file, Map<InventoryField, Integer> chosen) throws IOException {
        List<Candidate> candidates = new ArrayList<>();
        for (Sheet sheet : TableFile.sheets(file)) {
            candidate(sheet.withLongCells()).ifPresent(candidates::add);
        }
        // Of equals, max keeps the first, which is the likeliest way to split a text.
        Candidate best = candidates.stream()
                .max(Comparator.comparingInt(Candidate::score))
                .orElseThrow(() -> new UnreadableFileException(PhraseCode.EMPTY_FILE));
        Map<InventoryField, Integer> columns = columnsOf(best.header());
        columns.values().removeAll(chosen.values());
        columns.putAll(chosen);
        columns.values().removeIf(index -> index < 0 || index >= best.header().width());
        List<String> otherSheets = candidates.stream()
                .filter(each -> !each.sheet().name().isEmpty() && !each.equals(best))
                .map(each -> each.sheet().name())
                .toList();
        return new InventoryFile(
                best.header(),
                columns,
                rowsUnder(best, columns),
                !best.sheet().name().isEmpty(),
                otherSheets);
    }

    /** The row that names the most fields; with none, the widest. */
    private static Optional<Candidate> candidate(Sheet sheet) throws IOException {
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
                .mapToObj(i ->
                        new Candidate(sheet, first.get(i), score(first.get(i), first.subList(i + 1, first.size()))))
                .max(Comparator.comparingInt(Candidate::score));
    }

    /** Split at its spaces, a header may name more fields, but the rows under it then have no cells for them. */
    private static int score(Row row, List<Row> below) {
        int width = below.stream().mapToInt(each -> each.cells().size()).max().orElse(Integer.MAX_VALUE);
        Collection<Integer> named = columnsOf(row).values();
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

    private static Map<InventoryField, Integer> columnsOf(Row header) {
        Map<InventoryField, Integer> columns = new EnumMap<>(InventoryField.class);
        for (InventoryField field : InventoryField.values()) {
            IntStream.range(0, Math.min(header.width(), 200))
                    .filter(index -> field.rank(header.cell(index)).isPresent())
                    .boxed()
                    .min(Comparator.comparingInt(
                            index -> field.rank(header.cell(index)).orElseThrow()))
                    .ifPresent(index -> columns.put(field, index));
        }
        return columns;
    }

    /** Only units that change nothing; under a row that says mAh, a capacity would be misread. */
    private static boolean isUnits(Row row, Map<InventoryField, Integer> columns) {
        return columns.entrySet().stream().allMatch(column -> {
                    String cell = row.cell(column.getValue());
                    return Label.unitKey(cell).isEmpty()
                            || ColumnUnits.factor(column.getKey(), cell).equals(Optional.of(1.0));
                })
                && row.filledCells().stream().noneMatch(cell -> cell.chars().anyMatch(Character::isDigit));
    }

    private static List<Row> rowsUnder(Candidate table, Map<InventoryField, Integer> columns) throws IOException {
        List<Row> rows = new ArrayList<>();
        table.sheet().scan(row -> {
            if (rows.size() == MOST_ROWS) {
                throw new UnreadableFileException(PhraseCode.TOO_MANY_ROWS, MOST_ROWS);
            } else if (row.line() > table.header().line()
                    && !row.filledCells().equals(table.header().filledCells())
                    && !(rows.isEmpty() && isUnits(row, columns))) {
                rows.add(row);
            }
            return true;
        });
        return rows;
    }

    /** A column headed Location or Type may be about something else. It is left unread if none of its values fits. */
    public InventoryFile withoutStray(InventoryField field, Predicate<String> fits) {
        Map<InventoryField, Integer> kept = new EnumMap<>(InventoryField.class);
        kept.putAll(columns);
        if (VAGUE.contains(Label.unitKey(cell(header, field)))
                && column(field).stream().noneMatch(fits)) {
            kept.remove(field);
        }
        return new InventoryFile(header, kept, rows, workbook, otherSheets);
    }

    /** By heading, and by number where it has none and holds something. */
    public List<String> unusedColumns() {
        UnusedColumns unused = new UnusedColumns(columns.values());
        unused.take(header);
        rows.forEach(unused::take);
        return unused.names(header::cell);
    }

    public List<Phrase> unusedColumnPhrases() {
        return Phrase.listOf(unusedColumns());
    }

    /** Whether Cellbench wrote it, so that its text has nothing to be tidied away. */
    public boolean isExport() {
        return header.cells().size() > EXPORT_HEADINGS.size()
                && header.cells().subList(0, EXPORT_HEADINGS.size()).equals(EXPORT_HEADINGS);
    }

    /** Such as a sum under the list; a battery that is tagged Total has a chemistry. */
    public boolean isSummary(Row row) {
        return row.filledCells().stream()
                        .filter(cell -> !cell.isEmpty())
                        .limit(1)
                        .anyMatch(cell -> SUMMARY.matcher(cell).matches())
                && cell(row, InventoryField.CHEMISTRY).isEmpty();
    }

    /** Tidied, for reading a number or a code; empty if there is no such column. */
    public String cell(Row row, InventoryField field) {
        Integer index = columns.get(field);
        return index == null ? "" : row.cell(index);
    }

    /** As it was written, for a name or a note. */
    public String text(Row row, InventoryField field) {
        Integer index = columns.get(field);
        if (index == null || index >= row.cells().size()) {
            return "";
        }
        String raw = row.cells().get(index);
        // ="007" is how a CSV file keeps a leading zero from a spreadsheet.
        if (!workbook && raw.matches("=\"\\d+\"")) {
            return row.cell(index);
        } else if (isExport()) {
            return raw.strip();
        }
        return row.cell(index).isEmpty() ? "" : MARGINS.matcher(raw).replaceAll("");
    }

    public List<String> column(InventoryField field) {
        return rows.stream().map(row -> cell(row, field)).toList();
    }
}
