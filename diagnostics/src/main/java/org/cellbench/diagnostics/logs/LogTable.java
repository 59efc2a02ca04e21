package org.cellbench.diagnostics.logs;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.cellbench.diagnostics.logs.Column.Quantity;

/** Finds a text's header and separator, and splits the rows below it. */
record LogTable(Map<Quantity, Column> columns, List<Row> rows) {
    private static final String SEPARATORS = ",;\t|";
    private static final int HEADER_SEARCH_LINES = 200;
    private static final int LONGEST_HEADER_CHARS = 20_000;
    private static final List<Quantity> NEEDED = List.of(Quantity.TIME, Quantity.VOLTAGE, Quantity.CURRENT);

    /** {@code ragged}: it has more cells than the header, or is a last line cut short. */
    record Row(long line, List<String> cells, boolean ragged) {
        String cell(Column column) {
            return column.index() < cells.size()
                    ? Normalizer.normalize(cells.get(column.index()), Normalizer.Form.NFKC)
                            .replaceAll("\\h+", " ")
                            .strip()
                    : "";
        }
    }

    private record Header(int lineIndex, char separator, List<String> labels, Map<Quantity, Column> columns) {
        List<Quantity> missing() {
            return NEEDED.stream()
                    .filter(quantity -> !columns.containsKey(quantity))
                    .toList();
        }
    }

    static LogTable of(String text) throws UnreadableLogException {
        try {
            Header header = findHeader(text);
            List<Row> rows = new ArrayList<>();
            for (CsvRecord row : split(
                    text.lines().skip(header.lineIndex() + 1L).collect(Collectors.joining("\n")), header.separator())) {
                List<String> cells = row.getFields();
                if (!cells.stream().allMatch(String::isBlank)) {
                    boolean tooMany =
                            !cells.stream().skip(header.labels().size()).allMatch(String::isBlank);
                    rows.add(new Row(row.getStartingLineNumber() + header.lineIndex() + 1, cells, tooMany));
                }
            }
            int last = rows.size() - 1;
            if (last > 0
                    && !text.endsWith("\n")
                    && !text.endsWith("\r")
                    && rows.get(last).cells().size()
                            < rows.get(last - 1).cells().size()) {
                rows.set(last, new Row(rows.get(last).line(), rows.get(last).cells(), true));
            }
            return new LogTable(header.columns(), rows);
        } catch (CsvParseException e) {
            throw new UnreadableLogException("not readable as CSV: " + e.getMessage());
        }
    }

    Column column(Quantity needed) {
        return requireNonNull(columns.get(needed));
    }

    private static Header findHeader(String text) throws UnreadableLogException {
        List<String> lines = text.lines().limit(HEADER_SEARCH_LINES).toList();
        Header best = null;
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i);
            for (int s = 0; s < SEPARATORS.length() && !line.isBlank() && line.length() < LONGEST_HEADER_CHARS; s++) {
                Header header = header(i, line, SEPARATORS.charAt(s));
                if (header.missing().isEmpty()) {
                    return header;
                }
                if (best == null || header.missing().size() < best.missing().size()) {
                    best = header;
                }
            }
        }
        if (best == null) {
            throw new UnreadableLogException("the file is empty");
        }
        String missing = best.missing().stream()
                .map(each -> each.name().toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(" or "));
        throw new UnreadableLogException("no " + missing + " column; line " + (best.lineIndex() + 1) + " has: "
                + quoted(String.join(", ", best.labels())));
    }

    private static Header header(int lineIndex, String line, char separator) {
        List<String> labels = labels(line, separator);
        Map<Quantity, Column> columns = new EnumMap<>(Quantity.class);
        for (int i = 0; i < labels.size(); i++) {
            Column.named(labels.get(i), i).ifPresent(column -> columns.putIfAbsent(column.quantity(), column));
        }
        if (!columns.containsKey(Quantity.TIME) && columns.containsKey(Quantity.DATE)) {
            columns.put(Quantity.TIME, columns.remove(Quantity.DATE));
        }
        return new Header(lineIndex, separator, labels, columns);
    }

    private static List<String> labels(String line, char separator) {
        try {
            return split(line, separator).stream()
                    .findFirst()
                    .map(CsvRecord::getFields)
                    .orElse(List.of());
        } catch (CsvParseException e) {
            // A title with quotes in it, or a header tried with the wrong separator.
            return List.of(line);
        }
    }

    private static CsvReader<CsvRecord> split(String text, char separator) {
        return CsvReader.builder()
                .fieldSeparator(separator)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .trimWhitespacesAroundQuotes(true)
                .ofCsvRecord(text);
    }

    /** File content made safe for a terminal and short enough for a message. */
    static String quoted(String text) {
        int longest = 200;
        String printable = text.replaceAll("\\p{C}", " ");
        return '"' + (printable.length() > longest ? printable.substring(0, longest) + "..." : printable) + '"';
    }
}
