package org.cellbench.diagnostics.tables;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.phrases.PhraseCode;

/** One way to split a text. {@code mend} turns what the CSV reader gives into cells. */
record TextSheet(Text text, char separator, char quote, UnaryOperator<List<String>> mend, boolean endsAbruptly)
        implements Sheet {
    private static final char NO_SEPARATOR = '\uFFFF';
    private static final char NO_QUOTE = '\uFFFE';
    private static final int LONGEST_ROW_CHARS = 1 << 20;
    /** A note may run over some lines. More are rows that a stray quote has swallowed. */
    private static final int MOST_LINES_IN_A_CELL = 12;

    private static final Pattern WIDE_SPACE = Pattern.compile("\\s{2,}|\t");
    /** Not the space before a unit. */
    private static final Pattern SPACE = Pattern.compile("\\s(?<![/\\s].)\\s*+(?![(\\[/]|[AP]M\\b)");

    private static final Pattern SPACE_BUT_IN_A_DATE =
            Pattern.compile(SPACE.pattern() + "(?!(?=\\d\\d?:)(?<=\\d[-/.]\\d{1,4}\\s))");

    static List<Sheet> allOf(Text text, boolean endsAbruptly) {
        List<Sheet> ways = new ArrayList<>();
        char[] separators = {',', ';', '\t', '|'};
        for (char separator : separators) {
            ways.add(new TextSheet(text, separator, '"', cells -> cells, endsAbruptly));
        }
        // For a preamble with a quote that never closes, and for rows that a spreadsheet quoted whole.
        for (char separator : separators) {
            ways.add(new TextSheet(
                    text, separator, NO_QUOTE, cells -> withoutQuotes(rejoined(cells, separator)), endsAbruptly));
        }
        for (Pattern space : List.of(WIDE_SPACE, SPACE, SPACE_BUT_IN_A_DATE)) {
            ways.add(new TextSheet(
                    text, NO_SEPARATOR, NO_QUOTE, line -> words(line.get(0).strip(), space), endsAbruptly));
        }
        ways.add(new LabelledSheet(new TextSheet(text, NO_SEPARATOR, NO_QUOTE, line -> line, endsAbruptly)));
        return ways;
    }

    /** A header may be marked as a comment. */
    private static List<String> words(String line, Pattern space) {
        return withoutQuotes(List.of(space.split(
                line.startsWith("#") || line.startsWith("%") ? line.substring(1).strip() : line, -1)));
    }

    /** Puts a quoted cell together again, unless it is the whole row. Split, it would shift every column after it. */
    private static List<String> rejoined(List<String> pieces, char separator) {
        List<String> cells = new ArrayList<>();
        int last = new Row(0, pieces).width() - 1;
        int from = 0;
        while (from < pieces.size()) {
            int to = from;
            if (pieces.get(from).strip().startsWith("\"") && hasOddQuotes(pieces.get(from))) {
                int close = IntStream.rangeClosed(from + 1, last)
                        .filter(i -> hasOddQuotes(pieces.get(i)))
                        .findFirst()
                        .orElse(from);
                to = pieces.get(close).strip().endsWith("\"") && (from > 0 || close < last) ? close : from;
            }
            cells.add(String.join(String.valueOf(separator), pieces.subList(from, to + 1)));
            from = to + 1;
        }
        return cells;
    }

    private static boolean hasOddQuotes(String text) {
        return text.chars().filter(each -> each == '"').count() % 2 == 1;
    }

    private static List<String> withoutQuotes(List<String> cells) {
        return cells.stream().map(cell -> cell.replace("\"", "")).toList();
    }

    @Override
    public String name() {
        return "";
    }

    @Override
    public Sheet withLongCells() {
        return new Sheet() {
            @Override
            public String name() {
                return "";
            }

            @Override
            public void scan(Visitor visitor) throws IOException {
                scanRecords(visitor, true);
            }
        };
    }

    @Override
    public void scan(Visitor visitor) throws IOException {
        scanRecords(visitor, false);
    }

    /** With long cells, a stray quote shows only by never closing. */
    private void scanRecords(Visitor visitor, boolean longCells) throws IOException {
        int line = 0;
        try (CsvReader<CsvRecord> records = CsvReader.builder()
                .fieldSeparator(separator)
                .quoteCharacter(quote)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .trimWhitespacesAroundQuotes(quote != NO_QUOTE)
                .allowUnclosedQuote(!longCells)
                .maxBufferSize(LONGEST_ROW_CHARS)
                .ofCsvRecord(text.open())) {
            for (CsvRecord record : records) {
                line = (int) record.getStartingLineNumber();
                Row row = new Row(line, mend.apply(longCells ? record.getFields() : checked(record)));
                if (row.width() > 0 && !visitor.visit(row)) {
                    return;
                }
            }
        } catch (CsvParseException e) {
            throw new UnreadableFileException(PhraseCode.ENDLESS_LINE, line + 1);
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    private static List<String> checked(CsvRecord record) throws UnreadableFileException {
        List<String> cells = record.getFields();
        for (String cell : cells) {
            if (cell.length() > 2 * MOST_LINES_IN_A_CELL
                    && (cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0)
                    && cell.lines().count() > MOST_LINES_IN_A_CELL) {
                throw new UnreadableFileException(PhraseCode.UNCLOSED_QUOTE, record.getStartingLineNumber());
            }
        }
        return cells;
    }
}
