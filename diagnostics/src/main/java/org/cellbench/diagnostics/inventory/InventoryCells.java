package org.cellbench.diagnostics.inventory;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
    private static final Pattern CURRENCY =
            Pattern.compile("(?i)^(\\p{L}{0,2}\\p{Sc}|usd|eur|brl|gbp|cad) ?| ?(\\p{Sc}|usd|eur|brl|gbp|cad)$");
    private static final Set<String> NOTHING = Set.of("", "-", "–", "—", "n/a", "#n/a", "na", "n/d", "?");

    /** In the order in which they are tried: "VRLA gel" is gel. */
    private static final List<Map.Entry<Pattern, Chemistry>> CHEMISTRIES = List.of(
            spelled(".*(lifepo|lfp|ferro|iron).*", Chemistry.LIFEPO4),
            spelled(".*(liion|lithium|litio).*|li|nmc", Chemistry.LI_ION),
            spelled(".*(nimh|hidreto|hydride).*", Chemistry.NIMH),
            spelled(".*(nicd|nicad|cadmi).*", Chemistry.NICD),
            spelled(".*(efb|enhanced).*", Chemistry.EFB),
            spelled(".*gel.*", Chemistry.GEL),
            spelled(".*(agm|vrla|glassmat).*|sla|sealedleadacid", Chemistry.AGM),
            spelled(
                    ".*(flooded|inundad|convencional|conventional|ventilad|vented).*|wet(cell)?|sli|fla|leadacid|(de)?chumbo(acid[ao])?|pb|umida|liquida",
                    Chemistry.FLOODED));

    private static final Set<String> PORTUGUESE = Label.wordSet(
            "etiqueta bateria capacidade tensao marca modelo veiculo placa instalacao instalada garantia codigo compra data");

    /** These are rated at 0 °C, and so higher than the same battery's CCA. */
    private static final Pattern WARM_CRANKING = Pattern.compile("(?i)\\bmca\\b|^(battery )?(marine )?cranking amps");

    private final InventoryFile file;
    private final Numbers numbers;
    private final Dates.@Nullable Order dateOrder;
    private final boolean orderIsGiven;
    private final Map<InventoryField, Double> headingFactors = new EnumMap<>(InventoryField.class);
    private final CapacityTerms headingTerms;
    private final Optional<CcaStandard> headingStandard;

    public InventoryCells(InventoryFile file, Dates.@Nullable Order givenOrder) {
        this.file = file;
        this.numbers = Numbers.shownBy(
                cellsOf(
                                InventoryField.RATED_AH,
                                InventoryField.VOLTS,
                                InventoryField.END_VOLTS_PER_CELL,
                                InventoryField.RATED_HOURS,
                                InventoryField.RESERVE_MINUTES)
                        .toList(),
                Numbers.EITHER_MARK);
        this.orderIsGiven = givenOrder != null;
        this.dateOrder = givenOrder != null ? givenOrder : orderShown(dateCells(), file.header());
        for (InventoryField field : file.columns().keySet()) {
            headingFactors.put(field, ColumnUnits.factorInHeading(field, field.bare(file.cell(file.header(), field))));
        }
        this.headingTerms = CapacityTerms.in(file.cell(file.header(), InventoryField.RATED_AH));
        this.headingStandard = standardIn(file.cell(file.header(), InventoryField.RATED_CCA));
    }

    private Stream<String> cellsOf(InventoryField... fields) {
        return Stream.of(fields).flatMap(field -> file.column(field).stream());
    }

    private Stream<String> dateCells() {
        return cellsOf(InventoryField.INSTALLED_ON, InventoryField.RETIRED_ON).distinct();
    }

    /** The one order that every date allows. Where none shows one, Portuguese headings put the day first. */
    static Dates.@Nullable Order orderShown(Stream<String> dateCells, Row header) {
        List<Dates.Order> shown = dateCells
                .flatMap(cell -> Stream.ofNullable(Dates.orderShownBy(cell)))
                .distinct()
                .toList();
        if (!shown.isEmpty()) {
            return shown.size() == 1 ? shown.get(0) : null;
        }
        boolean portuguese = header.filledCells().stream()
                .anyMatch(heading -> Label.of(heading).hasAny(PORTUGUESE));
        return portuguese ? Dates.Order.DMY : null;
    }

    /** The first date that has two readings, if nobody gave the order in which it is read. */
    public Optional<Map.Entry<String, LocalDate>> dateOfInferredOrder() {
        return orderIsGiven ? Optional.empty() : firstAmbiguous(dateCells(), dateOrder);
    }

    static Optional<Map.Entry<String, LocalDate>> firstAmbiguous(
            Stream<String> dateCells, Dates.@Nullable Order order) {
        return order == null
                ? Optional.empty()
                : dateCells
                        .filter(Dates::isAmbiguous)
                        .findFirst()
                        .map(cell -> Map.entry(cell, requireNonNull(Dates.parseDay(cell, order))));
    }

    private static Map.Entry<Pattern, Chemistry> spelled(String pattern, Chemistry chemistry) {
        return Map.entry(Pattern.compile(pattern), chemistry);
    }

    public boolean isEmpty(Row row, InventoryField field) {
        return saysNothing(file.cell(row, field));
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
        return numbers == Numbers.EITHER_MARK && Numbers.couldBeThousands(bareCell(row, field));
    }

    /** Whether it is a number with a unit, or other words, that the field does not take. */
    public boolean hasWrongUnit(Row row, InventoryField field) {
        Matcher parts = NUMBER_AND_WORDS.matcher(bareCell(row, field));
        return ColumnUnits.isNumeric(field)
                && !(field == InventoryField.RATED_HOURS
                        && CapacityTerms.in(file.cell(row, field)).rest().isEmpty())
                && parts.matches()
                && parts.group(2) != null
                && ColumnUnits.factorInCell(field, parts.group(2)).isEmpty();
    }

    public @Nullable Double ampHours(Row row) {
        return amount(row, InventoryField.RATED_AH, numbers);
    }

    public @Nullable Double volts(Row row) {
        return amount(row, InventoryField.VOLTS, Numbers.EITHER_MARK);
    }

    /** From its own column, as in "10", "15 min" or "C10"; else from beside the capacity. */
    public @Nullable Double ratedHours(Row row) {
        if (isEmpty(row, InventoryField.RATED_HOURS)) {
            return capacityTerms(row).hours();
        }
        CapacityTerms written = CapacityTerms.in(file.cell(row, InventoryField.RATED_HOURS));
        return written.rest().isEmpty() && written.endVolts() == null
                ? written.hours()
                : amount(row, InventoryField.RATED_HOURS, Numbers.EITHER_MARK);
    }

    /** As written, which may be of a cell or of the whole battery. */
    public @Nullable Double endVolts(Row row) {
        return isEmpty(row, InventoryField.END_VOLTS_PER_CELL)
                ? capacityTerms(row).endVolts()
                : amount(row, InventoryField.END_VOLTS_PER_CELL, Numbers.EITHER_MARK);
    }

    /** The cell's own count, else the heading's. */
    private CapacityTerms capacityTerms(Row row) {
        CapacityTerms own = CapacityTerms.in(file.cell(row, InventoryField.RATED_AH));
        return own.hours() != null || isEmpty(row, InventoryField.RATED_AH) ? own : headingTerms;
    }

    public @Nullable Double reserveMinutes(Row row) {
        return amount(row, InventoryField.RESERVE_MINUTES, numbers);
    }

    public @Nullable Double cells(Row row) {
        return amount(row, InventoryField.CELLS, Numbers.EITHER_MARK);
    }

    public @Nullable Double months(Row row) {
        return amount(row, InventoryField.WARRANTY_MONTHS, Numbers.EITHER_MARK);
    }

    /** A rating is whole, so the mark in 1.000 can only group thousands. */
    public @Nullable Double cca(Row row) {
        return amount(row, InventoryField.RATED_CCA, groupingThousands(file.cell(row, InventoryField.RATED_CCA)));
    }

    /** A price has at most two decimals, so the mark in 1.200 groups thousands. A currency's sign is dropped. */
    public @Nullable Double price(Row row) {
        return isEmpty(row, InventoryField.PRICE) ? null : priceIn(file.cell(row, InventoryField.PRICE));
    }

    public static double priceIn(String cell) {
        String digits = CURRENCY.matcher(cell).replaceAll("");
        return groupingThousands(digits).parse(digits);
    }

    public static boolean saysNothing(String cell) {
        return NOTHING.contains(cell.toLowerCase(Locale.ROOT));
    }

    static Numbers groupingThousands(String cell) {
        return !Numbers.couldBeThousands(cell)
                ? Numbers.EITHER_MARK
                : cell.contains(".") ? Numbers.DECIMAL_COMMA : Numbers.DECIMAL_POINT;
    }

    /** From its own column; else as in "540 A EN", or in the heading "CCA (EN)". */
    public @Nullable String ccaStandard(Row row) {
        if (!isEmpty(row, InventoryField.CCA_STANDARD)) {
            return file.cell(row, InventoryField.CCA_STANDARD);
        }
        return isEmpty(row, InventoryField.RATED_CCA)
                ? null
                : standardIn(file.cell(row, InventoryField.RATED_CCA))
                        .or(() -> headingStandard)
                        .map(CcaStandard::name)
                        .orElse(null);
    }

    static Optional<CcaStandard> standardIn(String text) {
        List<String> words = Label.of(text).words();
        return words.stream()
                .flatMap(word -> CcaStandard.fromCode(word).stream())
                .findFirst()
                .or(() -> Optional.of(CcaStandard.CA)
                        .filter(unused -> !words.contains("cca")
                                && WARM_CRANKING
                                        .matcher(String.join(" ", words))
                                        .find()));
    }

    public boolean isAmbiguousDate(Row row, InventoryField field) {
        return dateOrder == null && Dates.isAmbiguous(file.cell(row, field));
    }

    /** In a column of both orders, each date that has only one reading gets that. */
    public Optional<LocalDate> date(Row row, InventoryField field) {
        String cell = file.cell(row, field);
        Dates.Order order = dateOrder != null ? dateOrder : Dates.orderShownBy(cell);
        return Optional.ofNullable(Dates.parseDay(cell, requireNonNullElse(order, Dates.Order.DMY)));
    }

    private String bareCell(Row row, InventoryField field) {
        String cell = file.cell(row, field);
        return field == InventoryField.RATED_AH ? CapacityTerms.in(cell).rest() : cell;
    }

    /** The cell's own unit counts, else the heading's. */
    private @Nullable Double amount(Row row, InventoryField field, Numbers marks) {
        if (isEmpty(row, field)) {
            return null;
        }
        Matcher parts = NUMBER_AND_WORDS.matcher(bareCell(row, field));
        if (!parts.matches()) {
            return Double.NaN;
        }
        String unit = parts.group(2);
        double factor = unit == null
                ? headingFactors.getOrDefault(field, 1.0)
                : ColumnUnits.factorInCell(field, unit).orElse(Double.NaN);
        double value = marks.parse(parts.group(1)) * factor;
        // 950 mAh is 0.95 Ah, not a hair more.
        return factor == 1 || !Double.isFinite(value)
                ? value
                : new BigDecimal(value, new MathContext(15)).doubleValue();
    }

    /** How many cells of this chemistry give that nominal voltage; NaN if no number of them does. */
    public static double cellsAt(double volts, Chemistry chemistry) {
        double perCell =
                chemistry.isLeadAcid() ? 2 : chemistry.isNickel() ? 1.2 : chemistry == Chemistry.LIFEPO4 ? 3.2 : 3.7;
        double cells = Math.rint(volts / perCell);
        return Math.abs(volts / (cells * perCell) - 1) <= 0.08 ? cells : Double.NaN;
    }
}
