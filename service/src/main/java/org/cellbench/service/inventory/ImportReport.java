package org.cellbench.service.inventory;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellbench.diagnostics.inventory.InventoryFile;
import org.cellbench.diagnostics.inventory.ListField;
import org.cellbench.diagnostics.tables.Row;
import org.cellbench.service.batteries.InventorySync;

/**
 * What a list of batteries or of results does, or would do.
 *
 * @param columns the heading that each field was read from
 * @param errors the errors of the first rows that have any; {@code rowsWithErrors} counts all such rows
 */
record ImportReport(
        boolean saved,
        long created,
        long updated,
        long unchanged,
        long rowsWithErrors,
        List<RowError> errors,
        List<String> warnings,
        List<String> unusedColumns,
        Map<String, String> columns,
        @JsonIgnore List<String> headings,
        @JsonIgnore List<?> shown) {
    static final int ERRORS_NAMED = 1_000;
    static final int ROWS_SHOWN = 100;

    /** {@code row} is the line in the file, as a spreadsheet numbers it. */
    record RowError(int row, String tag, String field, String message) {}

    static ImportReport of(
            InventoryFile file, List<InventorySync.Outcome> outcomes, List<String> warnings, boolean saving) {
        List<InventorySync.Outcome> sound =
                outcomes.stream().filter(each -> each.problems().isEmpty()).toList();
        return new ImportReport(
                saving && sound.size() == outcomes.size(),
                count(sound, InventorySync.Change.NEW),
                count(sound, InventorySync.Change.CHANGED),
                count(sound, InventorySync.Change.UNCHANGED),
                (long) outcomes.size() - sound.size(),
                outcomes.stream()
                        .flatMap(each -> each.problems().entrySet().stream()
                                .map(problem ->
                                        new RowError(each.line(), each.tag(), problem.getKey(), problem.getValue())))
                        .limit(ERRORS_NAMED)
                        .toList(),
                warnings,
                file.unusedColumns(),
                headingsOf(file.columns(), file.header()),
                file.header().filledCells(),
                sound.stream()
                        .sorted(Comparator.comparing(each -> each.change() == InventorySync.Change.UNCHANGED))
                        .limit(ROWS_SHOWN)
                        .toList());
    }

    static Map<String, String> headingsOf(Map<? extends ListField, Integer> columns, Row header) {
        Map<String, String> headings = new LinkedHashMap<>();
        columns.forEach((field, index) -> headings.put(field.apiName(), header.cell(index)));
        return headings;
    }

    private static long count(List<InventorySync.Outcome> outcomes, InventorySync.Change change) {
        return outcomes.stream().filter(each -> each.change() == change).count();
    }
}
