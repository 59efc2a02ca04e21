package org.cellbench.service.batteries;

import java.util.List;
import java.util.Objects;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.cranking.CcaStandard;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.service.support.Formats;
import org.cellbench.service.support.Typed;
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
        @Nullable String reserveMinutes) {

    /** Ready for the usual case: flooded cells. */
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
                "");
    }

    public static BatteryForm of(Battery battery) {
        Rating rating = battery.rating();
        return new BatteryForm(
                battery.tag(),
                battery.site().code(),
                rating.chemistry().code(),
                String.valueOf(rating.cells()),
                shown(rating.statedAh()),
                Objects.toString(rating.ratedCca(), ""),
                Objects.toString(rating.ccaStandard(), ""),
                battery.notes(),
                battery.model(),
                battery.make(),
                battery.asset(),
                Objects.toString(battery.installedOn(), ""),
                Objects.toString(battery.warrantyMonths(), ""),
                shown(rating.ratedHours()),
                shown(rating.endVoltsPerCell()),
                shown(rating.reserveMinutes()));
    }

    private static String shown(@Nullable Double value) {
        return value == null ? "" : Formats.plain(value);
    }

    public BatteryInput toInput() {
        return new BatteryInput(
                tag,
                site,
                chemistry,
                Typed.number(cells),
                Typed.number(ratedAh),
                Typed.number(ratedCca),
                ccaStandard,
                notes,
                model,
                make,
                asset,
                installedOn,
                Typed.number(warrantyMonths),
                Typed.number(ratedHours),
                Typed.number(endVoltsPerCell),
                Typed.number(reserveMinutes));
    }

    public List<Chemistry> chemistries() {
        return List.of(Chemistry.values());
    }

    public List<CcaStandard> standards() {
        return List.of(CcaStandard.values());
    }
}
