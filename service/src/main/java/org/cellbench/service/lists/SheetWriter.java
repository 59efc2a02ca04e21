package org.cellbench.service.lists;

import jakarta.servlet.http.HttpServletResponse;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.web.Downloads;

/** Writes a spreadsheet row by row, in constant memory. The first row is the header. */
public interface SheetWriter extends Closeable {
    void write(List<Cell> row);

    /** So that what is typed into that column's empty rows keeps its leading zeros, where the format can say so. */
    default void formatAsText(int column) {}

    /** {@code forPeople} marks a CSV file's encoding, which Excel needs and programs trip over */
    static SheetWriter open(HttpServletResponse response, String name, String format, boolean forPeople)
            throws IOException {
        return switch (format) {
            case "csv" ->
                new CsvSheetWriter(Downloads.attach(response, "text/csv;charset=UTF-8", name + ".csv"), forPeople);
            case "xlsx" ->
                new XlsxSheetWriter(
                        Downloads.attach(
                                response,
                                "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
                                name + ".xlsx"),
                        name);
            default -> throw RefusedException.notFound(Messages.of("list.error.fileType"));
        };
    }
}
