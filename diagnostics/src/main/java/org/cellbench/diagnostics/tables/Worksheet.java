package org.cellbench.diagnostics.tables;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.jspecify.annotations.Nullable;

/** One sheet of an XLSX workbook. Dates and clock times come out as ISO text, so they read like a CSV file's. */
record Worksheet(Path file, int index, String name) implements Sheet {
    private static final ReadingOptions WITH_FORMATS = new ReadingOptions(true, true);
    private static final int MOST_SHEETS = 50;
    /** A smaller number of days in a date's format is a span of time. */
    private static final double DATE_FROM_DAYS = 10_000;

    private static final int DAYS_FROM_1900_TO_1904 = 1_462;
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\\\.|\\[(?![hms]+])[^]]*]|General");
    private static final Pattern LEADING_ZEROS = Pattern.compile("00+");
    private static final Pattern DATE_LETTERS = Pattern.compile("(?i)[dyhs]");

    static List<Sheet> allOf(Path file) throws IOException {
        try (ReadableWorkbook book = new ReadableWorkbook(file.toFile())) {
            return book.getSheets()
                    .limit(MOST_SHEETS)
                    .<Sheet>map(sheet -> new Worksheet(file, sheet.getIndex(), sheet.getName()))
                    .toList();
        } catch (IOException | RuntimeException e) {
            throw damaged();
        }
    }

    @Override
    public void scan(Visitor visitor) throws IOException {
        Map<String, Boolean> isDateByFormat = new HashMap<>();
        try (ReadableWorkbook book = new ReadableWorkbook(file.toFile(), WITH_FORMATS);
                var rows = book.getSheet(index).orElseThrow().openStream()) {
            for (var each = rows.iterator(); each.hasNext(); ) {
                var cells = each.next();
                List<String> texts = new ArrayList<>(cells.getCellCount());
                for (Cell cell : cells) {
                    texts.add(text(cell, book.isDate1904(), isDateByFormat));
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
            throw damaged();
        } catch (OutOfMemoryError e) {
            throw TableFile.valueTooLarge();
        }
    }

    private static String text(@Nullable Cell cell, boolean from1904, Map<String, Boolean> isDateByFormat) {
        if (cell == null || cell.getValue() == null) {
            return "";
        }
        if (!(cell.getValue() instanceof BigDecimal number)) {
            return cell.getValue().toString();
        }
        String format = requireNonNullElse(cell.getDataFormatString(), "");
        if (LEADING_ZEROS.matcher(format).matches()
                && number.signum() >= 0
                && number.stripTrailingZeros().scale() <= 0) {
            // The sheet shows 00123, and that is the tag.
            String digits = number.toBigInteger().toString();
            return "0".repeat(Math.max(0, format.length() - digits.length())) + digits;
        }
        double days = number.doubleValue();
        if (!isDate(cell, isDateByFormat) || days < 0) {
            // A fourth decimal shows that the point in 1.234 does not group thousands.
            String raw = requireNonNullElse(cell.getRawValue(), "");
            return raw.indexOf('.') >= 0 && raw.indexOf('.') == raw.length() - 4 && !raw.matches(".*[eE].*")
                    ? raw + "0"
                    : raw;
        } else if (days >= DATE_FROM_DAYS) {
            return Dates.ofSerial(days + (from1904 ? DAYS_FROM_1900_TO_1904 : 0))
                    .toString();
        }
        Duration span = Duration.ofMillis(Math.round(days * Duration.ofDays(1).toMillis()));
        return span.toHours() + ":" + padded(span.toMinutesPart(), 100) + ":" + padded(span.toSecondsPart(), 100) + "."
                + padded(span.toMillisPart(), 1000);
    }

    private static String padded(int value, int powerOfTen) {
        return String.valueOf(powerOfTen + value).substring(1);
    }

    private static boolean isDate(Cell cell, Map<String, Boolean> isDateByFormat) {
        int id = requireNonNullElse(cell.getDataFormatId(), 0);
        String format = cell.getDataFormatString();
        boolean builtIn = (id >= 14 && id <= 22) || (id >= 45 && id <= 47);
        return builtIn
                || (format != null
                        && isDateByFormat.computeIfAbsent(
                                format,
                                key -> DATE_LETTERS
                                        .matcher(LITERALS.matcher(key).replaceAll(""))
                                        .find()));
    }

    private static UnreadableFileException damaged() {
        return new UnreadableFileException(
                "the workbook is damaged, or is no XLSX spreadsheet; save it again, or as CSV");
    }
}
