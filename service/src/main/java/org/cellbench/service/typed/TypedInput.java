package org.cellbench.service.typed;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.cellbench.diagnostics.logs.Unit;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.input.FieldUnit;
import org.cellbench.service.input.InputCheck;
import org.jspecify.annotations.Nullable;

/**
 * A result as someone gave it, not yet checked.
 *
 * @param at in ISO 8601; a time with no offset is the site's, and none is now
 * @param ccaStandard that of {@code cca}; by default, that of the battery's label
 * @param seconds how long the load lasted; 15 by default
 */
public record TypedInput(
        @Nullable String procedure,
        @Nullable String at,
        @Nullable String instrument,
        @Nullable String instrumentVerdict,
        @Nullable Double restVolts,
        @Nullable Double tempC,
        @Nullable Double cca,
        @Nullable String ccaStandard,
        @Nullable Double milliohms,
        @Nullable Double loadVolts,
        @Nullable Double loadAmps,
        @Nullable Double seconds,
        @Nullable String workOrder) {

    public static final List<Procedure> PROCEDURES =
            List.of(Procedure.CONDUCTANCE_TEST, Procedure.LOAD_TEST, Procedure.REST_VOLTAGE, Procedure.CHARGE);

    /** Reads a form, whose fields {@code field} gives by name. Those of the other procedures are hidden there, and are ignored. */
    public static TypedInput ofForm(Function<String, @Nullable String> field, InputCheck check) {
        Procedure procedure = named(field.apply("procedure"));
        boolean byConductance = procedure == Procedure.CONDUCTANCE_TEST;
        boolean byLoad = procedure == Procedure.LOAD_TEST;
        boolean isTest = byConductance || byLoad;
        BiFunction<String, FieldUnit, @Nullable Double> number =
                (name, unit) -> check.typed(name, field.apply(name), unit);
        Double fahrenheit = isTest ? number.apply("tempF", FieldUnit.FAHRENHEIT) : null;
        Double celsius = isTest ? number.apply("tempC", FieldUnit.CELSIUS) : null;
        return new TypedInput(
                field.apply("procedure"),
                field.apply("at"),
                field.apply("instrument"),
                isTest ? field.apply("instrumentVerdict") : null,
                procedure == Procedure.CHARGE ? null : number.apply("restVolts", FieldUnit.VOLTS),
                fahrenheit != null ? Double.valueOf(Unit.FAHRENHEIT.convert(fahrenheit)) : celsius,
                byConductance ? number.apply("cca", FieldUnit.CCA) : null,
                byConductance ? field.apply("standard") : null,
                byConductance ? number.apply("milliohms", FieldUnit.MILLIOHMS) : null,
                byLoad ? number.apply("loadVolts", FieldUnit.VOLTS) : null,
                byLoad ? number.apply("loadAmps", FieldUnit.TESTER_AMPS) : null,
                byLoad ? number.apply("seconds", FieldUnit.SECONDS) : null,
                field.apply("workOrder"));
    }

    /** Returns null unless it is the code of a procedure that can be typed. */
    public static @Nullable Procedure named(@Nullable String code) {
        return PROCEDURES.stream()
                .filter(each -> code != null && each.wireName().equalsIgnoreCase(code.strip()))
                .findFirst()
                .orElse(null);
    }
}
