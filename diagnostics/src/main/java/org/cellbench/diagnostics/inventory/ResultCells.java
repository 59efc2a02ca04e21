package org.cellbench.diagnostics.inventory;

import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbench.diagnostics.Statistics;
import org.cellbench.diagnostics.cranking.CcaStandard;
import org.cellbench.diagnostics.logs.Quantity;
import org.cellbench.diagnostics.logs.Unit;
import org.cellbench.diagnostics.tables.Dates;
import org.cellbench.diagnostics.tables.Label;
import org.cellbench.diagnostics.tables.Numbers;
import org.cellbench.diagnostics.tables.Row;
import org.jspecify.annotations.Nullable;

/** Reads the cells of one spreadsheet of results. A number that cannot be read is NaN; an empty cell is null. */
public final class ResultCells {
    private static final Pattern NUMBER_AND_UNIT =
            Pattern.compile("([-+−]?[\\d.,' ]*\\d(?:[eE][+-]?\\d+)?) ?([°\\p{L}].*)?");
    /** A spreadsheet keeps a time of day as a share of a day, or as a time on its own first day. */
    private static final Pattern SHARE_OF_DAY = Pattern.compile("0[.,]\\d+");

    private static final Pattern SERIAL_DATE = Pattern.compile("[3-6]\\d{4}([.,]\\d+)?");
    private static final Map<String, Double> MILLIOHMS_BY_UNIT =
            Map.of("(m|mill?i)(ω|ohms?)", 1.0, "(u|micro)(ω|ohms?)", 0.001, "ω|ohms?", 1_000.0);
    private static final Map<ResultField, Quantity> QUANTITIES = Map.of(
            ResultField.REST_VOLTS, Quantity.VOLTAGE,
            ResultField.LOAD_VOLTS, Quantity.VOLTAGE,
            ResultField.LOAD_AMPS, Quantity.CURRENT,
            ResultField.SECONDS, Quantity.TIME,
            ResultField.TEMPERATURE, Quantity.TEMPERATURE);
    /** No workshop tests most of its batteries at this many °C. */
    private static final double FAHRENHEIT_FROM = 45;

    private final ResultFile file;
    private final Dates.@Nullable Order dateOrder;
    private final boolean orderIsGiven;
    private final Map<ResultField, DoubleUnaryOperator> usualUnits = new EnumMap<>(ResultField.class);
    private final Optional<CcaStandard> headingStandard;
    private final boolean infersFahrenheit;

    /** {@code degrees} is the unit of a temperature that names none, if someone has given it. */
    public ResultCells(ResultFile file, Dates.@Nullable Order givenOrder, @Nullable Unit degrees) {
        this.file = file;
        orderIsGiven = givenOrder != null;
        dateOrder = givenOrder != null ? givenOrder : InventoryCells.orderShown(dateCells(), file.header());
        headingStandard = InventoryCells.standardIn(file.cell(file.header(), ResultField.CCA));
        for (ResultField field : file.columns().keySet()) {
            // The last unit counts, as in "Volts (mV)".
            Label.of(file.cell(file.header(), field).toLowerCase(Locale.ROOT))
                    .words()
                    .forEach(word -> conversion(field, word).ifPresent(found -> usualUnits.put(field, found)));
        }
        infersFahrenheit = degrees == null && !usualUnits.containsKey(ResultField.TEMPERATURE) && looksLikeFahrenheit();
        if (degrees != null || infersFahrenheit) {
            usualUnits.put(ResultField.TEMPERATURE, requireNonNullElse(degrees, Unit.FAHRENHEIT)::convert);
        }
    }

    private boolean looksLikeFahrenheit() {
        double[] degrees = file.rows().stream()
                .mapToDouble(row -> Numbers.EITHER_MARK.parse(
                        file.cell(row, ResultField.TEMPERATURE).replace("°", "")))
                .filter(Double::isFinite)
                .toArray();
        return degrees.length > 0 && Statistics.median(Arrays.stream(degrees)) >= FAHRENHEIT_FROM;
    }

    /** Into volts, amps, seconds, °C or mΩ; empty if it is no unit of the field. */
    static Optional<DoubleUnaryOperator> conversion(ResultField field, String unit) {
        if (field == ResultField.CCA) {
            return ColumnUnits.factorInCell(InventoryField.RATED_CCA, unit)
                    .map(unused -> DoubleUnaryOperator.identity());
        } else if (field == ResultField.MILLIOHMS) {
            return MILLIOHMS_BY_UNIT.entrySet().stream()
                    .filter(each -> Label.unitKey(unit).matches(each.getKey()))
                    .<DoubleUnaryOperator>map(each -> value -> value * each.getValue())
                    .findFirst();
        }
        return Optional.ofNullable(QUANTITIES.get(field))
                .flatMap(quantity -> Unit.named(unit, quantity))
                .map(named -> named::convert);
    }

    /** Tells whether temperatures with no unit are read as °F, because they are too high for °C. */
    public boolean infersFahrenheit() {
        return infersFahrenheit;
    }

    /** The cell's own unit counts, else the heading's. */
    public @Nullable Double number(Row row, ResultField field) {
        String cell = file.cell(row, field);
        if (cell.isEmpty()) {
            return null;
        }
        Matcher parts = NUMBER_AND_UNIT.matcher(cell);
        if (!parts.matches()) {
            return Double.NaN;
        }
        String unit = parts.group(2);
        DoubleUnaryOperator conversion = unit == null || unit.equals("°")
                ? usualUnits.getOrDefault(field, DoubleUnaryOperator.identity())
                : conversion(field, unit).orElse(value -> Double.NaN);
        // Amps and millivolts are whole, so the mark in 1,050 groups thousands. In 12,650 V it is a decimal one.
        boolean isWhole = field == ResultField.CCA
                || field == ResultField.LOAD_AMPS
                || (QUANTITIES.get(field) == Quantity.VOLTAGE && conversion.applyAsDouble(1) < 1);
        String digits = parts.group(1);
        return conversion.applyAsDouble(
                (isWhole ? InventoryCells.groupingThousands(digits) : Numbers.EITHER_MARK).parse(digits));
    }

    /** From its own column; else as in "540 A EN", or in the heading "CCA (EN)". */
    public @Nullable String ccaStandard(Row row) {
        String own = file.cell(row, ResultField.CCA_STANDARD);
        String cca = file.cell(row, ResultField.CCA);
        if (!own.isEmpty()) {
            // Instruments call the SAE rating plain "CCA".
            return own.equalsIgnoreCase("CCA") ? CcaStandard.SAE.name() : own;
        }
        return (cca.chars().anyMatch(Character::isLetter)
                        ? InventoryCells.standardIn(cca)
                        : Optional.<CcaStandard>empty())
                .or(() -> headingStandard)
                .map(CcaStandard::name)
                .orElse(null);
    }

    private Stream<String> dateCells() {
        return file.rows().stream().map(row -> file.cell(row, ResultField.DATE)).distinct();
    }

    /** The first date that has two readings, if nobody gave the order in which it is read. */
    public Optional<Map.Entry<String, LocalDate>> dateOfInferredOrder() {
        return orderIsGiven ? Optional.empty() : InventoryCells.firstAmbiguous(dateCells(), dateOrder);
    }

    public boolean isAmbiguousDate(Row row) {
        return dateOrder == null && Dates.isAmbiguous(file.cell(row, ResultField.DATE));
    }

    /** The date with the time of day, which is midnight if the row gives none. Empty if either cannot be read. */
    public Optional<Dates.Stamp> date(Row row) {
        String cell = file.cell(row, ResultField.DATE);
        String time = file.cell(row, ResultField.TIME);
        Dates.Order order =
                dateOrder != null ? dateOrder : requireNonNullElse(Dates.orderShownBy(cell), Dates.Order.DMY);
        Optional<Dates.Stamp> day = SERIAL_DATE.matcher(cell).matches()
                ? Optional.of(new Dates.Stamp(ofSerial(cell), null))
                : Optional.ofNullable(Dates.parse(cell, order));
        return time.isEmpty()
                ? day
                : day.flatMap(stamp -> timeOfDay(time, order)
                        .map(clock -> new Dates.Stamp(stamp.local().with(clock), stamp.offset())));
    }

    private static Optional<LocalTime> timeOfDay(String cell, Dates.Order order) {
        if (SHARE_OF_DAY.matcher(cell).matches()) {
            return Optional.of(ofSerial(cell).toLocalTime());
        }
        return Optional.ofNullable(Dates.parse(LocalDate.EPOCH + " " + cell, order))
                .or(() -> Optional.ofNullable(Dates.parse(cell, order)))
                .map(stamp -> stamp.local().toLocalTime());
    }

    /** To the nearest second, since a share of a day is seldom exact. */
    private static LocalDateTime ofSerial(String cell) {
        return Dates.ofSerial(Numbers.EITHER_MARK.parse(cell))
                .plusNanos(500_000_000)
                .withNano(0);
    }
}
