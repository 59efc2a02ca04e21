package org.cellbench.diagnostics.inventory;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.cranking.CcaStandard;
import org.cellbench.diagnostics.tables.Dates;
import org.cellbench.diagnostics.tables.Label;
import org.cellbench.diagnostics.tables.Numbers;
import org.cellbench.diagnostics.tables.Row;
import org.jspecify.annotations.Nullable;

/** Reads the cells of one inventory. A number that cannot be read is NaN; an empty cell is null. */
public final class InventoryCells {
    private static final Pattern NUMBER_AND_WORDS =
            Pattern.compile("([\\d.,' ]*\\d(?:[eE][+-]?\\d+)?) ?([\\p{L}(][\\p{L}\\d ()/.-]*)?");
    private static final Set<String> NOTHING = Set.of("", "-", "–", "—", "n/a", "na", "n/d", "?");

    /** In the order in which they are tried: "VRLA gel" is gel. */
    private static final List<Map.Entry<Pattern, Chemistry>> CHEMISTRIES = List.of(
            spelled(".*(lifepo|lfp|ferro|iron).*", Chemistry.LIFEPO4),
            spelled(".*(liion|lithium|litio).*|li|nmc", Chemistry.LI_ION),
            spelled(".*(nimh|hidreto|hydride).*", Chemistry.NIMH),
            spelled(".*(nicd|nicad|cadmi).*", Chemistry.NICD),
            spelled(".*(efb|enhanced).*", Chemistry.EFB),
            spelled(".*gel.*", Chemistry.GEL),
            spelled(".*(agm|vrla).*", Chemistry.AGM),
            spelled(
                    ".*(flooded|inundad|convencional|conventional|ventilad|vented).*|wet(cell)?|sli|leadacid|(de)?chumbo(acid[ao])?|pb|umida|liquida",
                    Chemistry.FLOODED));

    private static final Set<String> PORTUGUESE = Label.wordSet(
            "etiqueta bateria capacidade tensao marca modelo veiculo placa instalacao instalada garantia codigo compra data");

    private final InventoryFile file;
    private final Numbers numbers;
    private final Dates.@Nullable Order dateOrder;

    public InventoryCells(InventoryFile file, Dates.@Nullable Order givenOrder) {
        this.file = file;
        this.numbers = Numbers.shownBy(
                Stream.of(InventoryField.RATED_AH, InventoryField.VOLTS)
                        .flatMap(field -> file.column(field).stream())
                        .toList(),
                Numbers.EITHER_MARK);
        boolean portuguese = file.header().filledCells().stream()
                .anyMatch(heading -> Label.of(heading).hasAny(PORTUGUESE));
        this.dateOrder = givenOrder != null
                ? givenOrder
                : Dates.orderShownByAny(Stream.of(InventoryField.INSTALLED_ON, InventoryField.RETIRED_ON)
                                .flatMap(field -> file.column(field).stream())
                                .distinct()
                                .toList())
                        .orElse(portuguese ? Dates.Order.DMY : null);
    }

    private static Map.Entry<Pattern, Chemistry> spelled(String pattern, Chemistry chemistry) {
        return Map.entry(Pattern.compile(pattern), chemistry);
    }

    public boolean isEmpty(Row row, InventoryField field) {
        return NOTHING.contains(file.cell(row, field).toLowerCase(Locale.ROOT));
    }

    public Optional<Chemistry> chemistry(Row row) {
        return chemistryNamed(file.cell(row, InventoryField.CHEMISTRY));
    }

    public static Optional<Chemistry> chemistryNamed(String cell) {
        String key = Label.unitKey(cell);
        return CHEMISTRIES.stream()
                .filter(each -> each.getKey().matcher(key).matches())
                .map(Map.Entry::getValue)
                .findFirst();
    }

    /** Whether it is the likes of 1,200 in a file that does not show its decimal mark. */
    public boolean isAmbiguousNumber(Row row, InventoryField field) {
        return numbers == Numbers.EITHER_MARK && Numbers.couldBeThousands(file.cell(row, field));
    }

    public @Nullable Double ampHours(Row row) {
        return amount(
                row,
                InventoryField.RATED_AH,
                numbers,
                Map.of("ah", 1.0, "a", 1.0, "a/h", 1.0, "amperes", 1.0, "mah", 0.001));
    }

    public @Nullable Double volts(Row row) {
        return amount(row, InventoryField.VOLTS, numbers, Map.of("v", 1.0, "volts", 1.0, "vdc", 1.0, "vcc", 1.0));
    }

    public @Nullable Double ratedHours(Row row) {
        return amount(row, InventoryField.RATED_HOURS, numbers, Map.of("h", 1.0));
    }

    public @Nullable Double endVolts(Row row) {
        return amount(row, InventoryField.END_VOLTS_PER_CELL, numbers, Map.of("v", 1.0));
    }

    public @Nullable Double reserveMinutes(Row row) {
        return amount(row, InventoryField.RESERVE_MINUTES, numbers, Map.of("min", 1.0));
    }

    public @Nullable Double cells(Row row) {
        return amount(row, InventoryField.CELLS, Numbers.EITHER_MARK, Map.of("cells", 1.0, "celulas", 1.0));
    }

    public @Nullable Double months(Row row) {
        return amount(
                row,
                InventoryField.WARRANTY_MONTHS,
                Numbers.EITHER_MARK,
                Map.of(
                        "months", 1.0, "month", 1.0, "meses", 1.0, "mes", 1.0, "m", 1.0, "years", 12.0, "year", 12.0,
                        "anos", 12.0, "ano", 12.0));
    }

    /** A rating is whole, so the mark in 1.000 can only group thousands. */
    public @Nullable Double cca(Row row) {
        String cell = file.cell(row, InventoryField.RATED_CCA);
        Numbers marks = !Numbers.couldBeThousands(cell)
                ? Numbers.EITHER_MARK
                : cell.contains(".") ? Numbers.DECIMAL_COMMA : Numbers.DECIMAL_POINT;
        Map<String, Double> units = new HashMap<>(Map.of("a", 1.0, "cca", 1.0, "amps", 1.0));
        Stream.of(CcaStandard.values()).forEach(each -> units.put(each.name().toLowerCase(Locale.ROOT), 1.0));
        return amount(row, InventoryField.RATED_CCA, marks, units);
    }

    /** From its own column; else as in "540 A EN", or in the heading "CCA (EN)". */
    public @Nullable String ccaStandard(Row row) {
        if (!isEmpty(row, InventoryField.CCA_STANDARD)) {
            return file.cell(row, InventoryField.CCA_STANDARD);
        }
        return Stream.of(row, file.header())
                .flatMap(each -> Label.of(file.cell(each, InventoryField.RATED_CCA)).words().stream())
                .flatMap(word -> CcaStandard.fromCode(word).stream())
                .map(CcaStandard::name)
                .findFirst()
                .orElse(null);
    }

    public boolean isAmbiguousDate(Row row, InventoryField field) {
        return dateOrder == null && Dates.isAmbiguous(file.cell(row, field));
    }

    public Optional<LocalDate> date(Row row, InventoryField field) {
        return Optional.ofNullable(
                Dates.parseDay(file.cell(row, field), requireNonNullElse(dateOrder, Dates.Order.DMY)));
    }

    /** The cell's own unit counts, else the heading's. */
    private @Nullable Double amount(Row row, InventoryField field, Numbers marks, Map<String, Double> factorByUnit) {
        if (isEmpty(row, field)) {
            return null;
        }
        Matcher parts = NUMBER_AND_WORDS.matcher(file.cell(row, field));
        if (!parts.matches()) {
            return Double.NaN;
        }
        String own = parts.group(2);
        Optional<Double> factor = words(own != null ? own : file.cell(file.header(), field))
                .map(factorByUnit::get)
                .filter(Objects::nonNull)
                .findFirst();
        double value = marks.parse(parts.group(1)) * factor.orElse(own == null ? 1 : Double.NaN);
        // 950 mAh is 0.95 Ah, not a hair more.
        return Double.isNaN(value) ? value : new BigDecimal(value, new MathContext(15)).doubleValue();
    }

    private static Stream<String> words(String text) {
        return Label.of(text.toLowerCase(Locale.ROOT)).words().stream();
    }

    /** How many cells of this chemistry give that nominal voltage; NaN if no number of them does. */
    public static double cellsAt(double volts, Chemistry chemistry) {
        double perCell =
                chemistry.isLeadAcid() ? 2 : chemistry.isNickel() ? 1.2 : chemistry == Chemistry.LIFEPO4 ? 3.2 : 3.7;
        double cells = Math.rint(volts / perCell);
        return Math.abs(volts / (cells * perCell) - 1) <= 0.08 ? cells : Double.NaN;
    }
}
