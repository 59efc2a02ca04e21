package org.cellbench.diagnostics.logs;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbench.diagnostics.tables.Label;
import org.cellbench.diagnostics.tables.Numbers;

/** Chooses the columns of measurements. */
final class ColumnChoice {
    /** No battery has more volts, so such numbers are millivolts. */
    private static final double MILLIVOLTS_FROM = 1_000;

    private static final double LIKELY_FAHRENHEIT_FROM = 60;
    private static final double LIKELY_MILLIAMPS_FROM = 200;
    private static final double AGREEING_SHARE = 0.02;
    private static final int FEWEST_SWINGS = 3;
    private static final int MOST_COUNTERS = 8;
    private static final Set<String> CHARGING = Label.wordSet("charge charging chg carga");
    private static final Set<String> DISCHARGING = Label.wordSet("discharge discharging dchg dischg descarga");

    private final Table table;
    private final LogOptions options;
    private final Warnings warnings;
    private final Numbers fileNumbers;
    private boolean bareMillivolts;

    ColumnChoice(Table table, LogOptions options, Warnings warnings) {
        this.table = table;
        this.options = options;
        this.warnings = warnings;
        this.fileNumbers = fileNumbers(table);
    }

    Numbers fileNumbers() {
        return fileNumbers;
    }

    private static Numbers fileNumbers(Table table) {
        List<String> cells = Stream.of(Quantity.values())
                .flatMap(quantity -> table.named(quantity).stream().limit(1))
                .flatMap(index -> table.cells(index).stream())
                .toList();
        // A battery's 12,800 mV are not 12.8 mV, so that mark groups thousands.
        Numbers byMillivolts = table.named(Quantity.VOLTAGE).stream()
                .limit(1)
                .filter(index -> table.heading(index).map(Heading::unit).equals(Optional.of(Unit.MILLIVOLTS)))
                .filter(index -> table.mostly(index, Numbers::couldBeThousands))
                .map(index ->
                        table.mostly(index, cell -> cell.contains(",")) ? Numbers.DECIMAL_POINT : Numbers.DECIMAL_COMMA)
                .findFirst()
                .orElse(Numbers.EITHER_MARK);
        return Numbers.shownBy(cells, byMillivolts);
    }

    Column voltage() throws AmbiguousLogException {
        Column column = chosen(Quantity.VOLTAGE)
                .orElseThrow(() ->
                        new AmbiguousLogException(table.lack(Quantity.VOLTAGE), LogOptions.Setting.VOLTAGE_COLUMN));
        // Volts with three decimals look like thousands, but no battery has thousands of volts.
        if (column.unit() == null || column.unit() == Unit.VOLTS) {
            column = column.with(Numbers.EITHER_MARK);
        }
        bareMillivolts = column.unit() == null && column.median(table.firstRows()) >= MILLIVOLTS_FROM;
        if (bareMillivolts) {
            warnings.add(column.quoted() + " has no unit, and by its size was read as mV");
        }
        return bareMillivolts ? column.in(Unit.MILLIVOLTS) : column;
    }

    /** One column; or two, for the charge and the discharge; or none where a constant current is given. */
    List<Column> current(Column voltage, TimeColumn time) throws AmbiguousLogException {
        if (options.constantAmps() != null) {
            return List.of();
        }
        List<Integer> named = table.named(Quantity.CURRENT);
        if (!options.columns().containsKey(Quantity.CURRENT) && named.size() >= 2) {
            for (List<Integer> pair : List.of(named.subList(0, 2), List.of(named.get(1), named.get(0)))) {
                if (table.label(pair.get(0)).hasAny(CHARGING)
                        && table.label(pair.get(1)).hasAny(DISCHARGING)) {
                    return pair.stream()
                            .map(index -> column(index, Quantity.CURRENT))
                            .toList();
                }
            }
        }
        Column column = chosen(Quantity.CURRENT)
                .or(() -> followedByVoltage(voltage, time))
                .orElseThrow(() -> new AmbiguousLogException(
                        table.lack(Quantity.CURRENT),
                        LogOptions.Setting.CURRENT_COLUMN,
                        LogOptions.Setting.CONSTANT_CURRENT));
        if (bareMillivolts
                && column.unit() == null
                && table.mostly(column.index(), cell -> cell.matches("[-+]?\\d+"))) {
            warnings.add(column.quoted() + " has no unit, and like the voltage was read in thousandths, as mA");
            return List.of(column.in(Unit.MILLIAMPS));
        }
        if (column.unit() == null
                && table.mostly(column.index(), cell -> cell.matches("[-+]?\\d+"))
                && Arrays.stream(column.readAll(table.firstRows()))
                                .filter(amps -> Math.abs(amps) >= LIKELY_MILLIAMPS_FROM)
                                .count()
                        > table.firstRows().size() / 4) {
            warnings.add(column.quoted() + " has no unit and was read as amps; if it holds mA, give the current unit");
        }
        return List.of(column);
    }

    Optional<Column> temperature() throws AmbiguousLogException {
        String named = options.columns().get(Quantity.TEMPERATURE);
        if (named != null) {
            return named.equalsIgnoreCase(LogOptions.NO_COLUMN) ? Optional.empty() : chosen(Quantity.TEMPERATURE);
        }
        for (int index : table.named(Quantity.TEMPERATURE)) {
            Column column = column(index, Quantity.TEMPERATURE);
            double median = column.median(table.firstRows());
            if (median == 0 || !RowReader.isTemperature(median)) {
                continue;
            } else if (column.unit() != null || median < LIKELY_FAHRENHEIT_FROM) {
                return Optional.of(column);
            }
            warnings.add(column.quoted()
                    + " has no unit and is too high for °C, so it was not used; give the temperature unit");
        }
        return Optional.empty();
    }

    List<Column> counters() {
        return table.named(Quantity.COUNTER).stream()
                .limit(MOST_COUNTERS)
                .map(index -> column(index, Quantity.COUNTER))
                .toList();
    }

    private Optional<Column> chosen(Quantity quantity) throws AmbiguousLogException {
        String given = options.columns().get(quantity);
        if (given != null) {
            return Optional.of(column(table.indexOf(given, quantity), quantity));
        }
        List<Integer> named = table.named(quantity);
        if (named.isEmpty()) {
            return Optional.empty();
        }
        Column best = column(named.get(0), quantity);
        for (int index : named.subList(1, named.size())) {
            Column rival = column(index, quantity);
            if (table.rank(index) == table.rank(best.index()) && !agree(best, rival)) {
                throw new AmbiguousLogException(
                        "the " + quantity.word() + " could be " + best.quoted() + " or " + rival.quoted(),
                        LogOptions.Setting.columnOf(quantity));
            }
        }
        return Optional.of(best);
    }

    private boolean agree(Column one, Column other) {
        return table.firstRows().stream()
                        .filter(row ->
                                Math.abs(one.read(row) - other.read(row)) > AGREEING_SHARE * Math.abs(one.read(row)))
                        .count()
                <= table.firstRows().size() / 10;
    }

    /** In the unit that the user gave, else the one that its heading names. */
    Column column(int index, Quantity quantity) {
        Unit unit = Optional.ofNullable(options.units().get(quantity))
                .or(() -> table.heading(index).map(Heading::unit).filter(own -> own.quantity() == quantity))
                .orElse(null);
        return new Column(index, table.label(index), quantity, unit, Numbers.shownBy(table.cells(index), fileNumbers));
    }

    /** A column of no known name is the current if it alone goes up and down with the voltage. */
    private Optional<Column> followedByVoltage(Column voltage, TimeColumn time) {
        List<Column> followed = IntStream.range(0, table.width())
                .filter(i -> i != voltage.index()
                        && table.holdsNumbers(i)
                        && !table.label(i).text().equals(time.label()))
                .filter(i -> table.heading(i).isEmpty() && !Heading.namesAnotherMeasure(table.label(i)))
                .mapToObj(i -> column(i, Quantity.CURRENT))
                .filter(column -> movesWith(column.readAll(table.firstRows()), voltage.readAll(table.firstRows())))
                .toList();
        if (followed.size() != 1) {
            return Optional.empty();
        }
        warnings.add("no column is named as a current; " + followed.get(0).quoted()
                + " was read as amps, since the voltage follows it");
        return Optional.of(followed.get(0));
    }

    private static boolean movesWith(double[] values, double[] volts) {
        int[] rows = IntStream.range(0, volts.length)
                .filter(i -> Double.isFinite(values[i] + volts[i]))
                .toArray();
        var sizes = Arrays.stream(rows).mapToDouble(i -> Math.abs(values[i])).summaryStatistics();
        IntFunction<Long> steps = sign -> IntStream.range(1, rows.length)
                .filter(i -> sign * (values[rows[i]] - values[rows[i - 1]]) > sizes.getMax() / 20)
                .count();
        // Another voltage, or a state of charge, follows too; only a current swings to and fro over most of its size.
        return sizes.getMax() > 5 * sizes.getMin()
                && Math.min(steps.apply(1), steps.apply(-1)) >= FEWEST_SWINGS
                && Response.correlation(0, rows.length, i -> values[rows[i]], i -> volts[rows[i]]) != 0;
    }
}
