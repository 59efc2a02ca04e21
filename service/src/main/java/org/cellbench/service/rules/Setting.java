package org.cellbench.service.rules;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import org.cellbench.service.input.FieldUnit;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.jspecify.annotations.Nullable;

/** A figure that may be edited, with its safe bounds. Its name is its field in forms and in the API. */
public record Setting(
        String name,
        double least,
        double usual,
        double most,
        @JsonIgnore FieldUnit fieldUnit,
        int decimals) {
    static Setting percent(String name, int least, double usualShare, int most) {
        return new Setting(name, least, Math.rint(usualShare * 100), most, FieldUnit.PERCENT, 0);
    }

    @JsonProperty
    public String unit() {
        return fieldUnit.symbol();
    }

    public String label() {
        return Messages.of("rule." + name);
    }

    double checked(@Nullable Double value, InputCheck check) {
        return decimals == 0
                ? check.wholeNumber(name, label(), value, (int) least, (int) most)
                : Formats.rounded(check.number(name, label(), value, least, most), decimals)
                        .doubleValue();
    }
}
