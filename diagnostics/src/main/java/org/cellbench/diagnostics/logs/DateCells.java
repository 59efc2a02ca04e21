package org.cellbench.diagnostics.logs;

import java.util.List;
import java.util.function.Function;
import org.cellbench.diagnostics.tables.Row;
import org.jspecify.annotations.Nullable;

/** Gives a row's date and time as one text. {@code clock} is null if the time of day has no column of its own. */
record DateCells(int date, @Nullable Integer clock) implements Function<Row, String> {
    @Override
    public String apply(Row row) {
        // A workbook gives a bare date as its midnight.
        return clock == null ? row.cell(date) : row.cell(date).replace("T00:00", "") + " " + row.cell(clock);
    }

    List<Integer> columns() {
        return clock == null ? List.of(date) : List.of(date, clock);
    }
}
