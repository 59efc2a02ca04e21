package org.cellbench.diagnostics.inventory;

import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.cellbench.diagnostics.phrases.Phrase;
import org.cellbench.diagnostics.tables.Label;
import org.cellbench.diagnostics.tables.Row;
import org.cellbench.diagnostics.tables.UnusedColumns;

/** Finds an inventory's header and rows. What the cells mean is {@link InventoryCells}' to say. */
public record InventoryFile(
        Row header, Map<InventoryField, Integer> columns, List<Row> rows, boolean workbook, List<String> otherSheets) {
    public static final int MOST_ROWS = 200_000;

    /** As a chosen column: the field is not read. */
    public static final int NO_COLUMN = -1;

    private static final Pattern MARGINS =
            Pattern.compile("^[\\s\\p{Z}\\u200B]+|(?<![\\s\\p{Z}\\u200B])[\\s\\p{Z}\\u200B]++$");
    private static final Pattern SUMMARY =
            Pattern.compile("(?i)(sub)?(total|totais|sum|soma|m[eé]dia|average)( geral)?:?");

    private static final Set<String> VAGUE = Label.wordSet(
            "local location localizacao base unidade yard shop garage terminal type tipo unit inservice installed");
    private static final List<String> EXPORT_HEADINGS = List.of("tag", "site", "chemistry", "cells", "ratedAh");

    /** {@code chosen} are columns, counted from 0, that take the place of those found by their headings. */
    public static InventoryFile read(Path file, Map<InventoryField, Integer> chosen) throws IOException {
        ListSheet sheet = ListSheet.read(file, header -> columnsOf(header).values());
        Map<InventoryField, Integer> columns = sheet.withChosen(columnsOf(sheet.header()), chosen);
        List<Row> rows =
                sheet.rows().stream().dropWhile(row -> isUnits(row, columns)).toList();
        return new InventoryFile(sheet.header(), columns, rows, sheet.workbook(), sheet.otherSheets());
    }

    private static Map<InventoryField, Integer> columnsOf(Row header) {
        Map<InventoryField, Integer> columns = new EnumMap<>(InventoryField.class);
        for (InventoryField field : InventoryField.values()) {
            ListSheet.likeliestColumn(header, index -> field.rank(header.cell(index)))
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

    /** A column headed Location or Type may be about something else. It is left unread if none of its values fits. */
    public InventoryFile withoutStray(InventoryField field, Predicate<String> fits) {
        return VAGUE.contains(Label.unitKey(cell(header, field)))
                        && column(field).stream().noneMatch(fits)
                ? without(field)
                : this;
    }

    /** Leaves the field's column unread. */
    public InventoryFile without(InventoryField field) {
        Map<InventoryField, Integer> kept = new EnumMap<>(InventoryField.class);
        kept.putAll(columns);
        kept.remove(field);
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
