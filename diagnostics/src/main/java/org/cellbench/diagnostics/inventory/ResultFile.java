package org.cellbench.diagnostics.inventory;

import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.tables.Row;
import org.cellbench.diagnostics.tables.UnusedColumns;

/**
 * A spreadsheet of past results. What its cells mean is {@link ResultCells}' to say.
 *
 * @param batteries the same rows as an inventory, with the columns that describe a battery
 */
public record ResultFile(InventoryFile batteries, Map<ResultField, Integer> columns) {

    /** Given the header, {@code chosenUnder} gives columns, counted from 0, that take the place of those found by their headings. */
    public static ResultFile read(Path file, Function<Row, Map<ResultField, Integer>> chosenUnder) throws IOException {
        ListSheet sheet = withUnitsInHeader(
                ListSheet.read(file, header -> columnsOf(header).values()));
        Map<ResultField, Integer> columns =
                sheet.withChosen(columnsOf(sheet.header()), chosenUnder.apply(sheet.header()));
        Map<InventoryField, Integer> ofBattery = new EnumMap<>(InventoryField.class);
        columns.forEach(
                (field, index) -> Optional.ofNullable(field.ofBattery()).ifPresent(same -> ofBattery.put(same, index)));
        return new ResultFile(
                new InventoryFile(sheet.header(), ofBattery, sheet.rows(), sheet.workbook(), sheet.otherSheets()),
                columns);
    }

    /** A first row with no digit and no tag gives the units of the columns, since every result has a date. */
    private static ListSheet withUnitsInHeader(ListSheet sheet) {
        Row header = sheet.header();
        Row first = sheet.rows().isEmpty() ? Row.NONE : sheet.rows().get(0);
        String tag = first.cell(columnsOf(header).getOrDefault(ResultField.TAG, 0));
        if (first.width() == 0
                || !(tag.isEmpty() || InventoryCells.saysNothing(tag))
                || String.join("", first.cells()).chars().anyMatch(Character::isDigit)) {
            return sheet;
        }
        List<String> headings = IntStream.range(0, header.width())
                .mapToObj(index -> header.cell(index)
                        + (first.cell(index).chars().anyMatch(Character::isLetter)
                                ? " (" + first.cell(index).replaceAll("[()\\[\\]]", "") + ")"
                                : ""))
                .toList();
        return new ListSheet(
                new Row(header.line(), headings),
                sheet.rows().subList(1, sheet.rows().size()),
                sheet.workbook(),
                sheet.otherSheets());
    }

    private static Map<ResultField, Integer> columnsOf(Row header) {
        Map<ResultField, Integer> columns = new EnumMap<>(ResultField.class);
        for (ResultField field : ResultField.values()) {
            ListSheet.likeliestColumn(
                            header,
                            index ->
                                    columns.containsValue(index) ? OptionalInt.empty() : field.rank(header.cell(index)))
                    .ifPresent(index -> columns.put(field, index));
        }
        return columns;
    }

    /** Reads only those of the battery's columns that {@code fewer} still has. */
    public ResultFile with(InventoryFile fewer) {
        Map<ResultField, Integer> kept = new EnumMap<>(ResultField.class);
        kept.putAll(columns);
        kept.keySet()
                .removeIf(field -> field.ofBattery() != null && !fewer.columns().containsKey(field.ofBattery()));
        return new ResultFile(fewer, kept);
    }

    public Row header() {
        return batteries.header();
    }

    public List<Row> rows() {
        return batteries.rows();
    }

    /** Tidied; empty if there is no such column, or if the cell says "n/a" or the like. */
    public String cell(Row row, ResultField field) {
        Integer index = columns.get(field);
        String cell = index == null ? "" : row.cell(index);
        return InventoryCells.saysNothing(cell) ? "" : cell;
    }

    /** By heading, and by number where it has none and holds something. */
    public List<String> unusedColumns() {
        return UnusedColumns.of(header(), rows(), columns.values());
    }
}
