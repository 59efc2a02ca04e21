package org.cellbench.service.rules;

import java.util.List;
import java.util.Map;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.protocol.Params;
import org.cellbench.service.input.FieldUnit;

/** How one chemistry is charged. The bounds are the firmware's own, which checks them again. */
public record ChargeProfile(Version source) {
    private static final String RATE = "rateC";
    private static final String CHARGE = "chargeVoltsPerCell";
    private static final String FLOAT = "floatVoltsPerCell";
    private static final long MIN_MA = 20;

    public static RuleSet ruleSet(Chemistry chemistry) {
        Setting leadRate = rate(0.01, 0.1, 0.3);
        Setting lithiumRate = rate(0.2, 0.4, 0.5);
        List<Setting> settings = switch (chemistry) {
            case FLOODED, EFB -> List.of(leadRate, volts(CHARGE, 2.25, 2.38, 2.47), volts(FLOAT, 2.13, 2.17, 2.3));
            case AGM -> List.of(leadRate, volts(CHARGE, 2.3, 2.45, 2.47), volts(FLOAT, 2.2, 2.283, 2.3));
            case GEL -> List.of(leadRate, volts(CHARGE, 2.3, 2.35, 2.4), volts(FLOAT, 2.2, 2.25, 2.3));
            case LI_ION -> List.of(lithiumRate, volts(CHARGE, 3.7, 4.1, 4.2));
            case LIFEPO4 -> List.of(lithiumRate, volts(CHARGE, 3.4, 3.6, 3.6));
            case NIMH, NICD -> List.of(rate(0.5, 0.5, 1));
        };
        return new RuleSet(
                chemistry.code(),
                settings,
                chemistry.isLeadAcid() ? List.of(new RuleSet.Order(FLOAT, CHARGE)) : List.of());
    }

    private static Setting rate(double least, double usual, double most) {
        return new Setting(RATE, least, usual, most, FieldUnit.C_RATE, 3);
    }

    private static Setting volts(String name, double least, double usual, double most) {
        return new Setting(name, least, usual, most, FieldUnit.CELL_VOLTS, 3);
    }

    /**
     * Fills in the settings that were not typed. A setting with its built-in value is left to the tester, which then
     * also limits the current to what its channel can give.
     */
    public Params applyTo(Params typed, Rating rating) {
        Version builtIn = ruleSet(rating.chemistry()).builtIn();
        Params params = typed;
        for (Map.Entry<String, String> each : Map.of(
                        RATE, Params.CURRENT_MA, CHARGE, Params.CHARGE_MV, FLOAT, Params.FLOAT_MV)
                .entrySet()) {
            Double value = source.settings().get(each.getKey());
            if (value != null
                    && value != builtIn.get(each.getKey())
                    && typed.number(each.getValue()).isEmpty()) {
                long thousandths = Math.round(value * 1000);
                params = params.with(
                        each.getValue(),
                        each.getKey().equals(RATE)
                                ? Math.max(MIN_MA, Math.round(rating.approximateAh() * 1000) * thousandths / 1000)
                                : thousandths * rating.cells());
            }
        }
        return params;
    }
}
