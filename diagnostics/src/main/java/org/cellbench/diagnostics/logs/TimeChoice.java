package org.cellbench.diagnostics.logs;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.phrases.Phrase;
import org.cellbench.diagnostics.phrases.PhraseCode;
import org.cellbench.diagnostics.tables.Dates;
import org.cellbench.diagnostics.tables.Label;
import org.cellbench.diagnostics.tables.Row;
import org.cellbench.diagnostics.tables.UnreadableFileException;

/** Chooses the column that times the samples, and works out how it is written. */
final class TimeChoice {
    private static final int RANK_OF_DATES = 95;
    private static final int RANK_OF_CLOCKS = 98;
    private static final int PENALTY_FOR_RESTARTS = 60;
    private static final int PENALTY_FOR_FALLING = 70;
    private static final int PENALTY_FOR_STANDING_STILL = 120;
    private static final double LIKELY_MILLISECONDS_STEP = 100;
    private static final double SERIAL_DATES_FROM = 30_000;
    private static final double SERIAL_DATES_UNTIL = 70_000;
    private static final Set<String> DATE_WORDS = Label.wordSet("date data datetime timestamp stamp");

    private final Table table;
    private final LogOptions options;
    private final ColumnChoice columns;
    private final Warnings warnings;
    private final Set<Integer> used = new HashSet<>();

    TimeChoice(Table table, LogOptions options, ColumnChoice columns, Warnings warnings) {
        this.table = table;
        this.options = options;
        this.columns = columns;
        this.warnings = warnings;
    }

    TimeColumn choose() throws IOException {
        String named = options.columns().get(Quantity.TIME);
        if (options.intervalS() != null) {
            return new TimeColumn.Regular(options.intervalS());
        } else if (named != null) {
            return at(table.indexOf(named, Quantity.TIME));
        }
        List<Integer> counts = table.named(Quantity.TIME);
        int best = IntStream.concat(
                        counts.stream().mapToInt(index -> index), indexes().filter(table::holdsTimes))
                .boxed()
                .max(Comparator.comparing((Integer index) -> !isCountdown(index))
                        .thenComparing(this::rank))
                .orElseThrow(() -> new AmbiguousLogException(
                        table.lack(Quantity.TIME), LogOptions.Setting.TIME_COLUMN, LogOptions.Setting.INTERVAL));
        return at(counts.stream()
                .filter(count -> table.holdsTimes(best) && !isCountdown(count) && isFinerThan(count, best))
                .findFirst()
                .orElse(best));
    }

    /** The columns that {@link #choose} took. */
    Set<Integer> used() {
        return used;
    }

    /** For a log timed by a count: a column of dates beside it, which says when it began. */
    Optional<DateCells> dateCells() {
        return indexes()
                .filter(i -> table.mostly(i, Dates::isDate) && !Countdown.isNamed(table.label(i)))
                .boxed()
                .findFirst()
                .map(this::dateCellsAt);
    }

    private IntStream indexes() {
        return IntStream.range(0, table.width());
    }

    /** A count as it is written; of a date, only the time of day. */
    private double[] firstTimes(int index) {
        boolean dates = table.mostly(index, Dates::isDate);
        return table.cells(index).stream()
                .mapToDouble(cell -> dates
                        ? secondOfDay(cell)
                        : Clocks.isClock(cell)
                                ? Clocks.seconds(cell, false)
                                : columns.fileNumbers().parse(cell))
                .filter(Double::isFinite)
                .toArray();
    }

    /** A "time to discharge" that only ever counts up from zero is a clock after all. */
    private boolean isCountdown(int index) {
        if (!Countdown.isNamed(table.label(index))) {
            return false;
        }
        double[] times = firstTimes(index);
        return times.length < 3 || !neverFalls(times) || times[0] > times[2] - times[0];
    }

    private static boolean neverFalls(double[] times) {
        return IntStream.range(1, times.length).allMatch(i -> times[i] >= times[i - 1]);
    }

    /** Whatever its heading, a count that keeps pace with the wall clock and ticks more often times the rows better. */
    private boolean isFinerThan(int count, int clock) {
        Column column = columns.column(count, Quantity.TIME);
        double[] counted = Arrays.stream(column.readAll(table.firstRows()))
                .filter(Double::isFinite)
                .toArray();
        double[] clocked = firstTimes(clock);
        if (counted.length < 2 || clocked.length < 2) {
            return false;
        }
        double countedS = counted[counted.length - 1] - counted[0];
        double clockedS = clocked[clocked.length - 1] - clocked[0];
        double tickS = Arrays.stream(clocked).allMatch(seconds -> seconds % 60 == 0) ? 60 : 1;
        return neverFalls(counted)
                && Arrays.stream(counted).distinct().count()
                        > Arrays.stream(clocked).distinct().count()
                && Math.abs(Math.IEEEremainder(countedS - clockedS, 86_400)) <= 2 * tickS + countedS / 20;
    }

    private int rank(int index) {
        boolean dates = table.mostly(index, Dates::isDate);
        double[] times = firstTimes(index);
        long restarts = IntStream.range(2, times.length)
                .filter(i -> times[i] < times[i - 2] && times[i - 1] < times[i - 2] / 2)
                .count();
        boolean still = Arrays.stream(times).distinct().limit(2).count() < 2;
        int rank = table.holdsTimes(index)
                ? (dates ? RANK_OF_DATES : RANK_OF_CLOCKS) + Heading.timeAdjustment(table.label(index))
                : table.rank(index);
        boolean mayPassMidnight = dates || (table.holdsTimes(index) && restarts == 1 && times[0] > 60);
        boolean falls = IntStream.range(1, times.length)
                        .map(i -> (int) Math.signum(times[i] - times[i - 1]))
                        .sum()
                < 0;
        // Of two clocks, the one that starts at zero is the test's own.
        return rank
                + (!dates && table.holdsTimes(index) && times.length > 0 && times[0] < 60 ? 1 : 0)
                - (falls ? PENALTY_FOR_FALLING : 0)
                - (restarts > 0 && !mayPassMidnight ? PENALTY_FOR_RESTARTS : 0)
                - (still ? PENALTY_FOR_STANDING_STILL : 0);
    }

    private static double secondOfDay(String cell) {
        Dates.Stamp stamp = Dates.parse(cell, requireNonNullElse(Dates.orderShownBy(cell), Dates.Order.DMY));
        return stamp == null ? Double.NaN : stamp.local().toLocalTime().toNanoOfDay() / 1e9;
    }

    private boolean hasNoTimeOfDay(int index) {
        return table.mostly(index, cell -> secondOfDay(cell) == 0);
    }

    private boolean isTimeOfDay(int index) {
        return table.mostly(index, Clocks::isClock)
                && Heading.timeAdjustment(table.label(index)) == 0
                && !isCountdown(index);
    }

    private Optional<Integer> clockBeside(int date) {
        return indexes().filter(this::isTimeOfDay).boxed().min(Comparator.comparing(i -> Math.abs(i - date - 1)));
    }

    private DateCells dateCellsAt(int date) {
        return new DateCells(date, hasNoTimeOfDay(date) ? clockBeside(date).orElse(null) : null);
    }

    private TimeColumn at(int index) throws IOException {
        String label = table.label(index).text();
        used.add(index);
        if (isCountdown(index)) {
            throw Countdown.refusal(table.label(index));
        } else if (table.holdsTimes(index) && options.scales().containsKey(Quantity.TIME)) {
            throw new AmbiguousLogException(
                    Phrase.of(PhraseCode.CLOCK_TAKES_NO_SCALE, UnreadableFileException.quoted(label)),
                    LogOptions.Setting.TIME_COLUMN);
        } else if (table.mostly(index, Dates::isDate)) {
            return dated(label, dateCellsAt(index));
        } else if (!table.mostly(index, Clocks::isClock)) {
            return counted(index);
        }
        Optional<Integer> date = indexes()
                .filter(i -> isTimeOfDay(index) && table.mostly(i, Dates::isDate) && hasNoTimeOfDay(i))
                .boxed()
                .findFirst();
        return date.isPresent()
                ? dated(label, new DateCells(date.get(), index))
                : new TimeColumn.Clocked(
                        index, label, table.mostly(index, Clocks::hasTwoParts) && leadsWithMinutes(index));
    }

    private TimeColumn dated(String label, DateCells cell) throws IOException {
        used.addAll(cell.columns());
        Dates.Order order = options.dateOrder();
        if (order == null) {
            DateOrderSearch search = new DateOrderSearch(table, cell);
            order = search.order();
            if (order == null && search.dateChanges()) {
                throw new AmbiguousLogException(search.doubt(), LogOptions.Setting.DATE_ORDER);
            } else if (order == null) {
                warnings.add(PhraseCode.LOG_UNDATED, search.doubt());
            }
        }
        return new DatedColumn(label, cell, requireNonNullElse(order, Dates.Order.DMY), order != null, options.zone());
    }

    private boolean leadsWithMinutes(int index) throws AmbiguousLogException {
        Unit unit = options.units().get(Quantity.TIME);
        String format = (table.label(index).text() + table.unitsBelow().cell(index)).toLowerCase(Locale.ROOT);
        List<String> cells = table.cells(index);
        if (unit != null) {
            return unit != Unit.HOURS;
        } else if (format.matches(".*(m:s|min:s).*") || cells.stream().anyMatch(cell -> cell.matches(".*[.,].*"))) {
            return true;
        } else if (format.contains("h:m")) {
            return false;
        }
        for (int i = 1; i < cells.size(); i++) {
            if (cells.get(i).matches("00?:.*") && cells.get(i - 1).matches("(23|59):.*")) {
                return cells.get(i - 1).startsWith("59");
            }
        }
        throw new AmbiguousLogException(
                Phrase.of(PhraseCode.AMBIGUOUS_CLOCK_UNIT, UnreadableFileException.quoted(cells.get(cells.size() - 1))),
                LogOptions.Setting.TIME_UNIT);
    }

    private TimeColumn counted(int index) {
        Column column = columns.column(index, Quantity.TIME);
        if (column.unit() != null) {
            return new TimeColumn.Counted(column);
        }
        double median = column.median(table.firstRows());
        if (median > SERIAL_DATES_FROM
                && median < SERIAL_DATES_UNTIL
                && (column.label().hasAny(DATE_WORDS) || span(column) < 10)
                && table.mostly(index, cell -> cell.matches("\\d{5}([.,]\\d{4,})?"))
                && span(column) < table.firstRows().size() / 2.0) {
            return new DatedColumn(
                    column.label().text(),
                    row -> serialAsText(column.read(row)),
                    Dates.Order.DMY,
                    true,
                    options.zone());
        }
        return new TimeColumn.Counted(column.in(unitOfBareCount(column, median).orElse(null)));
    }

    private static String serialAsText(double days) {
        return days > 0 && days < SERIAL_DATES_UNTIL ? Dates.ofSerial(days).toString() : "";
    }

    private double span(Column column) {
        List<Row> rows = table.firstRows();
        return Math.abs(column.read(rows.get(rows.size() - 1)) - column.read(rows.get(0)));
    }

    /** Empty unless the file shows it. */
    private Optional<Unit> unitOfBareCount(Column column, double median) {
        for (Unit fine : List.of(Unit.MICROSECONDS, Unit.MILLISECONDS, Unit.SECONDS)) {
            if (fine.convert(median) >= TimeColumn.Counted.UNIX_FROM_S) {
                return Optional.of(fine);
            }
        }
        List<Row> rows = table.firstRows();
        double datedS = dateCells()
                .map(cell -> secondOfDay(cell.apply(rows.get(rows.size() - 1))) - secondOfDay(cell.apply(rows.get(0))))
                .orElse(0.0);
        Optional<Unit> byDates = Unit.of(Quantity.TIME).stream()
                .filter(unit -> datedS != 0
                        && Math.abs(Math.IEEEremainder(unit.convert(span(column)) - datedS, 86_400))
                                < Math.abs(datedS) / 20)
                .findFirst();
        double step = span(column) / (rows.size() - 1);
        if (byDates.isEmpty() && step >= LIKELY_MILLISECONDS_STEP && rows.size() > LIKELY_MILLISECONDS_STEP) {
            warnings.add(PhraseCode.READ_AS_SECONDS, column.quoted());
        }
        return byDates;
    }
}
