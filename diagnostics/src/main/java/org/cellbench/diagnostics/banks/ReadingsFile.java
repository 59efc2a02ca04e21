package org.cellbench.diagnostics.banks;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbench.diagnostics.tables.Dates;
import org.cellbench.diagnostics.tables.Label;
import org.cellbench.diagnostics.tables.Numbers;
import org.cellbench.diagnostics.tables.Row;
import org.cellbench.diagnostics.tables.Sheet;
import org.cellbench.diagnostics.tables.TableFile;
import org.cellbench.diagnostics.tables.UnreadableFileException;
import org.jspecify.annotations.Nullable;

/** Reads a round of cell readings from the spreadsheet or the meter's export that holds it. All of it, or nothing. */
public final class ReadingsFile {
    public static final int MOST_ROWS = 20_000;

    private static final int HEADER_WITHIN_ROWS = 200;
    private static final int PROBLEMS_NAMED = 10;

    private static final Set<String> SUMMARIES =
            Label.wordSet("total sum average avg mean min max minimum maximum media soma minimo maximo");
    private static final Map<String, Double> OHMS_BY_UNIT = Map.of(
            "ω",
            1.0,
            "ohm",
            1.0,
            "ohms",
            1.0,
            "mω",
            1e-3,
            "mohm",
            1e-3,
            "mohms",
            1e-3,
            "milliohms",
            1e-3,
            "uω",
            1e-6,
            "uohm",
            1e-6,
            "uohms",
            1e-6);

    /** {@code cell} is a position or a tag, as written. {@code date} is null if the file has none. */
    public record Entry(
            int line,
            String cell,
            @Nullable LocalDate date,
            @Nullable Double volts,
            @Nullable Double ohms) {}

    /** In the order in which a label is tried: "Cell voltage" is a voltage. */
    private enum Field {
        OHMS("resistance resistencia impedance impedancia ohm ohms mohm uohm mω uω ω ri ir r"),
        VOLTS("voltage volts volt tensao voltagem vdc v mv u"),
        DATE("date data"),
        CELL(
                "cell celula elemento element position posicao pos block bloco monobloco jar unit tag battery bateria no n nr number numero id");

        private final String words;

        Field(String words) {
            this.words = words;
        }
    }

    private final Map<Field, Integer> columns = new EnumMap<>(Field.class);
    private final List<Row> rows = new ArrayList<>();
    private Row header = Row.NONE;
    private int rowsSeen;

    private ReadingsFile() {}

    public static List<Entry> read(Path file, Dates.@Nullable Order order) throws IOException {
        Row widest = Row.NONE;
        for (Sheet sheet : TableFile.sheets(file)) {
            ReadingsFile reader = new ReadingsFile();
            sheet.scan(reader::take);
            if (reader.hasHeader()) {
                return reader.entries(order);
            }
            widest = reader.header.width() > widest.width() && widest.width() < 2 ? reader.header : widest;
        }
        throw new UnreadableFileException("no row names a cell, and a voltage or a resistance; line " + widest.line()
                + " has: " + widest.quoted());
    }

    private boolean hasHeader() {
        return columns.containsKey(Field.CELL) && (columns.containsKey(Field.VOLTS) || columns.containsKey(Field.OHMS));
    }

    private boolean take(Row row) throws UnreadableFileException {
        if (hasHeader()) {
            if (rows.size() == MOST_ROWS) {
                throw new UnreadableFileException("the file has more than " + MOST_ROWS + " rows; split it");
            } else if (rows.isEmpty()
                    && row.cells().stream().noneMatch(text -> text.chars().anyMatch(Character::isDigit))
                    && row.line() == header.line() + 1) {
                // A row of units.
                header = new Row(
                        header.line(),
                        IntStream.range(0, header.width())
                                .mapToObj(i -> header.cell(i) + " " + row.cell(i))
                                .toList());
                return true;
            }
            return rows.add(row);
        }
        columns.clear();
        for (int i = 0; i < row.width(); i++) {
            int index = i;
            Label label = Label.of(row.cell(i));
            Stream.of(Field.values())
                    .filter(field -> label.hasAny(Label.wordSet(field.words))
                            || (field == Field.CELL && label.text().equals("#")))
                    .findFirst()
                    .ifPresent(field -> columns.putIfAbsent(field, index));
        }
        header = hasHeader() || row.width() > header.width() ? row : header;
        return ++rowsSeen < HEADER_WITHIN_ROWS;
    }

    private String cell(Row row, Field field) {
        Integer index = columns.get(field);
        return index == null ? "" : row.cell(index);
    }

    private List<Entry> entries(Dates.@Nullable Order givenOrder) throws UnreadableFileException {
        Dates.Order order = givenOrder != null ? givenOrder : dateOrder();
        Numbers numbers = Numbers.shownBy(
                rows.stream()
                        .flatMap(row -> Stream.of(cell(row, Field.VOLTS), cell(row, Field.OHMS)))
                        .toList(),
                Numbers.EITHER_MARK);
        List<Entry> entries = new ArrayList<>();
        List<String> problems = new ArrayList<>();
        for (Row row : rows) {
            String name = cell(row, Field.CELL);
            boolean blank =
                    cell(row, Field.VOLTS).isEmpty() && cell(row, Field.OHMS).isEmpty();
            boolean summary = row.filledCells().stream()
                    .anyMatch(text -> SUMMARIES.contains(Label.unitKey(text).replace(":", "")));
            if (blank || summary || row.filledCells().equals(header.filledCells())) {
                continue;
            }
            LocalDate date = Dates.parseDay(cell(row, Field.DATE), order);
            Double volts = value(row, Field.VOLTS, numbers);
            Double ohms = value(row, Field.OHMS, numbers);
            if (row.width() > header.width()) {
                problems.add("line " + row.line() + " has more cells than the header");
            } else if (Stream.of(volts, ohms).anyMatch(value -> value != null && value.isNaN())
                    || (date == null && columns.containsKey(Field.DATE))) {
                problems.add("line " + row.line() + " has a number or a date that cannot be read: "
                        + UnreadableFileException.quoted(String.join(" | ", row.filledCells())));
            }
            entries.add(new Entry(row.line(), name, date, volts, ohms));
        }
        if (!problems.isEmpty() || entries.isEmpty()) {
            throw new UnreadableFileException(
                    entries.isEmpty()
                            ? "there are no readings under the header"
                            : problems.stream().limit(PROBLEMS_NAMED).collect(Collectors.joining("; ")));
        }
        return entries;
    }

    private Dates.Order dateOrder() throws UnreadableFileException {
        List<String> dates =
                rows.stream().map(row -> cell(row, Field.DATE)).distinct().toList();
        Optional<Dates.Order> shown = Dates.orderShownByAny(dates);
        Optional<String> ambiguous = dates.stream().filter(Dates::isAmbiguous).findFirst();
        if (shown.isEmpty() && ambiguous.isPresent()) {
            throw new UnreadableFileException("the date " + UnreadableFileException.quoted(ambiguous.get())
                    + " could be day first or month first; give the date order");
        }
        return shown.orElse(Dates.Order.DMY);
    }

    /** Null if the cell is empty. Without a unit, a voltage is in volts and a resistance in milliohms. */
    private @Nullable Double value(Row row, Field field, Numbers numbers) {
        String text = cell(row, field);
        if (text.isEmpty()) {
            return null;
        }
        var own = Numbers.withUnit(text);
        List<String> words = Label.of(own.map(Map.Entry::getValue).orElse(cell(header, field)))
                .words();
        double number = numbers.parse(own.map(Map.Entry::getKey).orElse(text));
        if (field == Field.VOLTS) {
            return words.contains("mv") ? number / 1000 : number;
        }
        // A code page with no omega leaves only its prefix.
        double otherwise = words.contains("u") || words.contains("micro") || words.contains("microohms") ? 1e-6 : 1e-3;
        boolean prefixApart = words.contains("m") || words.contains("milli") || otherwise < 1e-3;
        return number
                * words.stream()
                        .filter(unused -> !prefixApart)
                        .map(OHMS_BY_UNIT::get)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(otherwise);
    }
}
