package org.cellbench.service.batteries;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.function.Function;
import org.cellbench.diagnostics.inventory.InventoryField;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.jspecify.annotations.Nullable;

/** A field in which a form differs from the record. */
record FieldDifference(String label, String onRecord, String typed) {
    private record Field(InventoryField name, Function<BatteryForm, @Nullable String> value) {
        String in(BatteryForm form) {
            String text =
                    requireNonNullElse(value.apply(form), "").replace("\r", "").strip();
            return text.isEmpty() ? Formats.NOTHING : text;
        }
    }

    private static final List<Field> FIELDS = List.of(
            new Field(InventoryField.RATED_AH, BatteryForm::ratedAh),
            new Field(InventoryField.RATED_CCA, BatteryForm::ratedCca),
            new Field(
                    InventoryField.CCA_STANDARD,
                    form -> requireNonNullElse(form.ratedCca(), "").isBlank() ? null : form.ccaStandard()),
            new Field(InventoryField.RESERVE_MINUTES, BatteryForm::reserveMinutes),
            new Field(InventoryField.CHEMISTRY, BatteryForm::chemistry),
            new Field(InventoryField.CELLS, BatteryForm::cells),
            new Field(InventoryField.MAKE, BatteryForm::make),
            new Field(InventoryField.MODEL, BatteryForm::model),
            new Field(InventoryField.SITE, BatteryForm::site),
            new Field(InventoryField.RATED_HOURS, BatteryForm::ratedHours),
            new Field(InventoryField.END_VOLTS_PER_CELL, BatteryForm::endVoltsPerCell),
            new Field(InventoryField.ASSET, BatteryForm::asset),
            new Field(InventoryField.INSTALLED_ON, BatteryForm::installedOn),
            new Field(InventoryField.WARRANTY_MONTHS, BatteryForm::warrantyMonths),
            new Field(
                    InventoryField.STATUS,
                    form -> BatteryStatus.named(requireNonNullElse(form.status(), ""))
                            .map(status -> Messages.of("batteryStatus." + status))
                            .orElse(null)),
            new Field(InventoryField.PRICE, BatteryForm::price),
            new Field(InventoryField.NOTES, BatteryForm::notes));

    static List<FieldDifference> between(BatteryForm onRecord, BatteryForm typed) {
        return FIELDS.stream()
                .map(field ->
                        new FieldDifference(Messages.of("field." + field.name()), field.in(onRecord), field.in(typed)))
                .filter(each -> !each.onRecord().equals(each.typed()))
                .toList();
    }
}
