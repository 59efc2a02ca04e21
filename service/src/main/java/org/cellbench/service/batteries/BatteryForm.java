package org.cellbench.service.batteries;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Objects;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.cranking.CcaStandard;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.service.input.FieldUnit;
import org.cellbench.service.input.FormValues;
import org.cellbench.service.input.InputCheck;
import org.jspecify.annotations.Nullable;

/** The battery form's fields as typed, so that a refused form comes back unchanged. */
public record BatteryForm(
        @Nullable String tag,
        @Nullable String site,
        @Nullable String chemistry,
        @Nullable String cells,
        @Nullable String ratedAh,
        @Nullable String ratedCca,
        @Nullable String ccaStandard,
        @Nullable String notes,
        @Nullable String model,
        @Nullable String make,
        @Nullable String asset,
        @Nullable String installedOn,
        @Nullable String warrantyMonths,
        @Nullable String ratedHours,
        @Nullable String endVoltsPerCell,
        @Nullable String reserveMinutes,
        @Nullable String status,
        @Nullable String price) {
    /** Returns a form with the most common chemistry and CCA standard filled in. */
    public static BatteryForm blank(String tag, @Nullable String site, int cells) {
        return new BatteryForm(
                tag,
                site,
                Chemistry.FLOODED.code(),
                String.valueOf(cells),
                "",
                "",
                CcaStandard.SAE.name(),
                "",
                "",
                "",
                "",
                "",
                "",
                "",
                "",
                "",
                BatteryStatus.IN_SERVICE.wireName(),
                "");
    }

    public static BatteryForm of(Battery battery) {
        Rating rating = battery.rating();
        return new BatteryForm(
                battery.tag(),
                battery.site().code(),
                rating.chemistry().code(),
                String.valueOf(rating.cells()),
                shown(rating.statedAh(), FieldUnit.AMP_HOURS),
                Objects.toString(rating.ratedCca(), ""),
                Objects.toString(rating.ccaStandard(), ""),
                battery.notes(),
                battery.model(),
                battery.make(),
                battery.assetName(),
                Objects.toString(battery.installedOn(), ""),
                Objects.toString(battery.warrantyMonths(), ""),
                shown(rating.ratedHours(), FieldUnit.HOURS),
                shown(rating.endVoltsPerCell(), FieldUnit.CELL_VOLTS),
                shown(rating.reserveMinutes(), FieldUnit.MINUTES),
                battery.status().wireName(),
                shown(battery.price(), FieldUnit.MONEY));
    }

    private static String shown(@Nullable Double value, FieldUnit unit) {
        return value == null ? "" : FormValues.shown(value, unit);
    }

    public BatteryInput toInput() {
        InputCheck check = new InputCheck();
        BatteryInput input = new BatteryInput(
                tag,
                site,
                chemistry,
                check.typed("cells", cells, FieldUnit.CELLS),
                check.typed("ratedAh", ratedAh, FieldUnit.AMP_HOURS),
                check.typed("ratedCca", ratedCca, FieldUnit.CCA),
                ccaStandard,
                notes,
                model,
                make,
                asset,
                installedOn,
                check.typed("warrantyMonths", warrantyMonths, FieldUnit.MONTHS),
                check.typed("ratedHours", ratedHours, FieldUnit.HOURS),
                check.typed("endVoltsPerCell", endVoltsPerCell, FieldUnit.CELL_VOLTS),
                check.typed("reserveMinutes", reserveMinutes, FieldUnit.MINUTES),
                status,
                // An emptied field removes the price.
                price == null ? null : requireNonNullElse(check.typed("price", price, FieldUnit.MONEY), 0.0));
        check.refuseIfAny();
        return input;
    }

    public List<Chemistry> chemistries() {
        return List.of(Chemistry.values());
    }

    public List<CcaStandard> standards() {
        return List.of(CcaStandard.values());
    }

    public List<BatteryStatus> statuses() {
        return List.of(BatteryStatus.values());
    }
}
