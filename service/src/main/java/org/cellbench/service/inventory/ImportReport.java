package org.cellbench.service.inventory;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellbench.diagnostics.inventory.InventoryFile;
import org.cellbench.service.batteries.InventorySync;

/**
 * What an inventory file does, or would do.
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
        @JsonIgnore List<InventorySync.Outcome> shown) {
    private static final int ERRORS_NAMED = 1_000;
    private static final int ROWS_SHOWN = 100;

    /** {@code row} is the line in the file, as a spreadsheet numbers it. */
    record RowError(int row, String tag, String field, String message) {}

    static ImportReport of(
            InventoryFile file, List<InventorySync.Outcome> outcomes, List<String> warnings, boolean saving) {
        List<InventorySync.Outcome> sound =
                outcomes.stream().filter(each -> each.problems().isEmpty()).toList();
        Map<String, String> columns = new LinkedHashMap<>();
        file.columns()
                .forEach((field, index) ->
                        columns.put(field.apiName(), file.header().cell(index)));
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
                columns,
                file.header().filledCells(),
                sound.stream()
                        .sorted(Comparator.comparing(each -> each.change() == InventorySync.Change.UNCHANGED))
                        .limit(ROWS_SHOWN)
                        .toList());
    }

    private static long count(List<InventorySync.Outcome> outcomes, InventorySync.Change change) {
        return outcomes.stream().filter(each -> each.change() == change).count();
    }
}
