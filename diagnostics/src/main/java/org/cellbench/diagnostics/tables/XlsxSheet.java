package org.cellbench.diagnostics.tables;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.jspecify.annotations.Nullable;

/** One sheet of an XLSX workbook. */
record XlsxSheet(Path file, int index, String name) implements Sheet {
    private static final ReadingOptions WITH_FORMATS = new ReadingOptions(true, true);
    /** How a workbook writes a character that XML cannot hold. */
    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

    static List<Sheet> allOf(Path file) throws IOException {
        try (ReadableWorkbook book = new ReadableWorkbook(file.toFile())) {
            return book.getSheets()
                    .limit(TableFile.MOST_SHEETS_NAMED)
                    .<Sheet>map(sheet -> new XlsxSheet(file, sheet.getIndex(), sheet.getName()))
                    .toList();
        } catch (IOException | RuntimeException e) {
            throw TableFile.damagedWorkbook();
        }
    }

    @Override
    public void scan(Visitor visitor) throws IOException {
        try (ReadableWorkbook book = new ReadableWorkbook(file.toFile(), WITH_FORMATS);
                var rows = book.getSheet(index).orElseThrow().openStream()) {
            CellText cellText = new CellText(book.isDate1904());
            for (var each = rows.iterator(); each.hasNext(); ) {
                var cells = each.next();
                List<String> texts = new ArrayList<>(cells.getCellCount());
                for (Cell cell : cells) {
                    texts.add(text(cell, cellText));
                }
                Row row = new Row(cells.getRowNum(), texts);
                if (row.width() > 0 && !visitor.visit(row)) {
                    return;
                }
            }
        } catch (UnreadableFileException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            // The library reports a broken workbook by whatever exception it runs into.
            throw TableFile.damagedWorkbook();
        } catch (OutOfMemoryError e) {
            throw TableFile.valueTooLarge();
        }
    }

    private static String text(@Nullable Cell cell, CellText cellText) {
        if (cell == null || cell.getValue() == null) {
            return "";
        }
        return cell.getValue() instanceof BigDecimal number
                ? cellText.formatted(
                        number.doubleValue(),
                        requireNonNullElse(cell.getRawValue(), ""),
                        requireNonNullElse(cell.getDataFormatId(), 0),
                        requireNonNullElse(cell.getDataFormatString(), ""))
                : ESCAPE.matcher(cell.getValue().toString())
                        .replaceAll(found ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(found.group(1), 16))));
    }
}
