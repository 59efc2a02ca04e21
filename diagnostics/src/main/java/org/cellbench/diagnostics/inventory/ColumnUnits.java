package org.cellbench.diagnostics.inventory;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cellbench.diagnostics.logs.Unit;
import org.cellbench.diagnostics.tables.Label;

/** The units that each numeric field may be written in. */
final class ColumnUnits {
    private static final Map<InventoryField, Unit> STORED_IN = Map.of(
            InventoryField.RATED_AH, Unit.AMP_HOURS,
            InventoryField.VOLTS, Unit.VOLTS,
            InventoryField.END_VOLTS_PER_CELL, Unit.VOLTS,
            InventoryField.RATED_HOURS, Unit.HOURS,
            InventoryField.RESERVE_MINUTES, Unit.MINUTES);

    /** What the trade also writes for the stored unit. A "60 A battery" is one of 60 Ah. */
    private static final Map<InventoryField, Set<String>> ALSO_WRITTEN = Map.of(
            InventoryField.RATED_AH, Label.wordSet("a a/h amperes"),
            InventoryField.VOLTS, Label.wordSet("vcc"),
            InventoryField.END_VOLTS_PER_CELL, Label.wordSet("vpc v/cell v/c v/celula"),
            InventoryField.RATED_HOURS, Label.wordSet("hora"),
            InventoryField.RESERVE_MINUTES, Label.wordSet("rc"),
            InventoryField.CELLS, Label.wordSet("cell cells celula celulas elementos"),
            InventoryField.RATED_CCA, Label.wordSet("a amps amperes cca mca sae en nbr din iec ca"),
            InventoryField.WARRANTY_MONTHS, Label.wordSet("m mo mos month months mes meses"));

    private static final Set<String> YEARS = Label.wordSet("y yr yrs year years ano anos");

    /** A heading with one of these is of something that no field holds, such as "Capacity (kWh)". */
    private static final Set<String> OF_NO_FIELD =
            Label.wordSet("wh kwh w kw watts kg lb lbs km mi miles % weeks semanas");

    private ColumnUnits() {}

    static boolean isNumeric(InventoryField field) {
        return ALSO_WRITTEN.containsKey(field);
    }

    /** How many of the field's own unit one of that is; empty if it is no unit of the field. */
    static Optional<Double> factor(InventoryField field, String unit) {
        String key = Label.unitKey(unit);
        if (ALSO_WRITTEN.getOrDefault(field, Set.of()).contains(key)) {
            return Optional.of(1.0);
        } else if (field == InventoryField.WARRANTY_MONTHS && YEARS.contains(key)) {
            return Optional.of(12.0);
        }
        return Optional.ofNullable(STORED_IN.get(field))
                .flatMap(own -> Unit.named(key, own.quantity()).map(written -> written.convert(1) / own.convert(1)));
    }

    /** Of the words after a cell's number, such as "mAh" or "A DIN". All must be known, so that none is dropped. */
    static Optional<Double> factorInCell(InventoryField field, String unit) {
        return factor(field, unit).or(() -> {
            List<Optional<Double>> factors = words(unit.replaceFirst("(?i)(?<=nbr)[ _-]?15940", "")).stream()
                    .map(word -> factor(field, word))
                    .distinct()
                    .toList();
            return factors.size() == 1 ? factors.get(0) : Optional.empty();
        });
    }

    /** By the last unit in it, as in "Rated hours (min)". With none, the field's own. */
    static double factorInHeading(InventoryField field, String heading) {
        return words(heading).stream()
                .filter(word -> !word.equals("a"))
                .flatMap(word -> factor(field, word).stream())
                .reduce(1.0, (earlier, later) -> later);
    }

    /** Whether the heading's brackets hold a unit that cannot be turned into the field's. */
    static boolean isOfOtherKind(InventoryField field, String heading) {
        String unit = Label.of(heading).unit();
        return isNumeric(field)
                && (OF_NO_FIELD.contains(unit) || Unit.named(unit).isPresent())
                && factor(field, unit).isEmpty();
    }

    private static List<String> words(String text) {
        return Label.of(text.toLowerCase(Locale.ROOT)).words();
    }
}
