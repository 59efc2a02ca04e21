package org.cellbench.service.planning;

import org.cellbench.diagnostics.fleet.Cold;
import org.cellbench.service.input.FieldUnit;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Language;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.messages.Preferences;

/** The inputs of the cold forecast. An engine is assumed to need {@code needShare} of its battery's rated CCA. */
public record ColdQuestion(double tempC, double needShare) {
    /** {@code tempF} may replace {@code tempC}. The need defaults to the share of the rating that counts as good. */
    static ColdQuestion of(ListQuery query, double usualNeedShare) {
        InputCheck check = new InputCheck();
        boolean fahrenheit = query.text("tempF") != null;
        Preferences units = new Preferences(Language.ENGLISH, fahrenheit, Preferences.Theme.AUTO);
        String field = fahrenheit ? "tempF" : "tempC";
        Double degrees = check.typedNumber(
                field,
                "coldStart.input.temperature",
                query.text(field),
                fahrenheit ? FieldUnit.FAHRENHEIT : FieldUnit.CELSIUS,
                units.degrees(Cold.COLDEST_C),
                units.degrees(Cold.WARMEST_C));
        Double need = check.typedNumber(
                "needPercent", "coldStart.input.need", query.text("needPercent"), FieldUnit.PERCENT, 30, 120);
        check.refuseIfAny();
        return new ColdQuestion(
                degrees == null ? Cold.RATED_AT_C : units.celsius(degrees), need == null ? usualNeedShare : need / 100);
    }

    public double gain() {
        return Cold.gain(tempC);
    }

    public String method() {
        return Messages.of("coldStart.method", Formats.number(gain(), 2, ""), Formats.percent(needShare, 0));
    }

    /** Tells whether the temperature is below the table that the gain comes from. The table includes 0 °F. */
    public boolean extrapolated() {
        return tempC < Cold.RATED_AT_C;
    }
}
