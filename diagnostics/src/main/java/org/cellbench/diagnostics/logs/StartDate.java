package org.cellbench.diagnostics.logs;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.diagnostics.tables.Dates;
import org.cellbench.diagnostics.tables.Numbers;

/** When a log began, if its time does not say. {@code columns} are those that do; there are none for a preamble. */
record StartDate(Instant instant, List<Integer> columns) {
    private static final Pattern SAYS_START = Pattern.compile("(?i).*(start|begin|in[ií]cio|date of test|test date).*");
    private static final Pattern SAYS_ANOTHER_DATE =
            Pattern.compile("(?i)export|today|print|convert|generat|gerad|impress|calibr|manufact|fabric|install");
    private static final Pattern DATE_AT_THE_END = Pattern.compile("\\d{1,4}[-/.]\\w{1,3}[-/.]\\d{1,4}.*");
    private static final int LONGEST_ROW_CHARS = 200;

    static Optional<StartDate> of(Table table, Optional<DateCells> dateCells, LogOptions options) {
        if (dateCells.isPresent()) {
            List<String> cells = table.firstRows().stream()
                    .map(dateCells.get())
                    .filter(Dates::isDate)
                    .toList();
            return cells.stream()
                    .findFirst()
                    .flatMap(first -> parse(first, cells, options))
                    .map(instant -> new StartDate(instant, dateCells.get().columns()));
        }
        return table.named(Quantity.TIME).stream()
                .flatMap(index -> unixTime(table, index).stream())
                .findFirst()
                .or(() -> inPreamble(table, options).map(instant -> new StartDate(instant, List.of())));
    }

    private static Optional<StartDate> unixTime(Table table, int index) {
        double seconds = Numbers.shownBy(table.cells(index), Numbers.EITHER_MARK)
                .parse(table.firstRows().get(0).cell(index));
        return Optional.ofNullable(TimeColumn.Counted.asUnixTime(seconds))
                .map(instant -> new StartDate(instant, List.of(index)));
    }

    private static Optional<Instant> inPreamble(Table table, LogOptions options) {
        Map<Boolean, List<String>> bySayingStart = table.preamble().stream()
                .map(row -> String.join(" ", row.filledCells()))
                .filter(text -> text.length() < LONGEST_ROW_CHARS
                        && !SAYS_ANOTHER_DATE.matcher(text).find())
                .collect(Collectors.partitioningBy(
                        SAYS_START.asMatchPredicate(), Collectors.flatMapping(StartDate::dateIn, Collectors.toList())));
        List<String> all = bySayingStart.values().stream().flatMap(List::stream).toList();
        // A lone date that is left is taken as the test's.
        List<String> starts = all.size() == 1 ? all : requireNonNull(bySayingStart.get(true));
        return starts.stream().findFirst().flatMap(first -> parse(first, all, options));
    }

    /** The longest run of words that is a date. */
    private static Stream<String> dateIn(String text) {
        Matcher found = DATE_AT_THE_END.matcher(text);
        if (!found.find()) {
            return Stream.empty();
        }
        return Stream.iterate(
                        found.group(),
                        rest -> !rest.isEmpty(),
                        rest -> rest.substring(0, Math.max(0, rest.lastIndexOf(' '))))
                .filter(Dates::isDate)
                .limit(1);
    }

    private static Optional<Instant> parse(String date, List<String> others, LogOptions options) {
        return Optional.ofNullable(options.dateOrder())
                .or(() -> Dates.orderShownByAny(others))
                .or(() -> Dates.isAmbiguous(date) ? Optional.empty() : Optional.of(Dates.Order.DMY))
                .map(order -> Dates.parse(date, order))
                .map(stamp -> stamp.in(options.zone()).toInstant());
    }
}
