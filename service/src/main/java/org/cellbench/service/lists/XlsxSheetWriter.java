package org.cellbench.service.lists;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.jspecify.annotations.Nullable;

/** Text is stored and formatted as text, so it is never a formula and keeps its leading zeros. */
final class XlsxSheetWriter implements SheetWriter {
    private static final int FLUSHED_ROWS = 500;
    private static final int LEAST_WIDTH_CHARS = 18;

    private final Workbook book;
    private final String name;
    private List<Cell> header = List.of();
    private Worksheet sheet;
    private int sheets = 1;
    private int line;

    XlsxSheetWriter(OutputStream out, String name) {
        this.book = new Workbook(out, "Cellbench", "1.0");
        this.name = name;
        this.sheet = book.newWorksheet(name);
    }

    @Override
    public void write(List<Cell> row) {
        try {
            if (line == Worksheet.MAX_ROWS) {
                sheet.finish();
                sheet = book.newWorksheet(name + " " + ++sheets);
                line = 0;
                write(header);
            }
            for (int column = 0; column < row.size(); column++) {
                put(column, row.get(column).value());
            }
            if (line == 0) {
                layOut(row);
            }
            if (++line % FLUSHED_ROWS == 0) {
                sheet.flush();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void formatAsText(int column) {
        sheet.style(column).format("@").set();
    }

    private void layOut(List<Cell> headings) {
        header = headings;
        sheet.freezePane(0, 1);
        for (int column = 0; column < headings.size(); column++) {
            sheet.width(
                    column,
                    Math.max(LEAST_WIDTH_CHARS, headings.get(column).text().length() + 2));
            sheet.style(0, column).bold().set();
        }
    }

    private void put(int column, @Nullable Object value) {
        if (value instanceof BigDecimal number) {
            sheet.value(line, column, new BigDecimal(number.toPlainString()));
        } else if (value instanceof LocalDate day) {
            sheet.value(line, column, day);
            sheet.style(line, column).format("yyyy-mm-dd").set();
        } else if (value instanceof LocalDateTime time) {
            sheet.value(line, column, time);
            sheet.style(line, column).format("yyyy-mm-dd hh:mm").set();
        } else if (value != null) {
            sheet.inlineString(line, column, value.toString());
            sheet.style(line, column).format("@").set();
        }
    }

    @Override
    public void close() throws IOException {
        book.finish();
    }
}
