package org.cellbench.service.input;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellbench.diagnostics.tables.Numbers;
import org.cellbench.service.messages.Messages;

/**
 * Reads one field's text as a number. The digits are parsed as in a file, except that the user's language suggests the
 * decimal mark.
 *
 * @param marks the decimal and grouping marks of the user's language
 */
record TypedNumber(String field, String text, FieldUnit unit, Numbers marks) {
    private static final int MAX_CHARS = 60;
    private static final Pattern NUMBER_AND_UNIT = Pattern.compile("(.*[\\d)][.,]?)\\h*([°%℃℉\\p{L}]\\D*)");
    private static final Pattern CLOCK = Pattern.compile("(\\d{1,4}):([0-5]\\d)(?::([0-5]\\d))?");
    private static final Pattern HOURS_AND_MINUTES = Pattern.compile("(?i)(\\d{1,4})\\h*h\\h*([0-5]?\\d)(?:\\h*min)?");

    /** This keeps every digit that anyone types, and drops the rounding error of a conversion. */
    private static final int CONVERTED_DIGITS = 12;

    /** Returns the value in the field's unit, or NaN. It refuses a wrong unit and an ambiguous number. */
    double value() {
        if (text.length() > MAX_CHARS) {
            return Double.NaN;
        }
        return (unit.isTime() ? timeInParts() : Optional.<Double>empty()).orElseGet(this::numberWithUnit);
    }

    private double numberWithUnit() {
        Matcher parts = NUMBER_AND_UNIT.matcher(text);
        boolean hasUnit = parts.matches();
        String digits = hasUnit ? parts.group(1) : text;
        double own = marks.parse(digits);
        double foreign = marks.opposite().parse(digits);
        if (Double.isNaN(own) && Double.isNaN(foreign)) {
            return Double.NaN;
        }
        String typedUnit = hasUnit ? parts.group(2) : "";
        return likelier(converted(own, typedUnit), converted(foreign, typedUnit));
    }

    /** The user's language decides, unless it gives an unusual size and the other marks give a usual one. */
    private double likelier(double own, double foreign) {
        if (Double.isNaN(own)) {
            return foreign;
        } else if (unit.isUsual(own) || !unit.isUsual(foreign)) {
            return own;
        } else if (!unit.isPossible(own)) {
            return foreign;
        }
        throw question(own, foreign);
    }

    /** Reads a time such as 1h30 or 1:30:00. */
    private Optional<Double> timeInParts() {
        Matcher spelled = HOURS_AND_MINUTES.matcher(text);
        Matcher clock = CLOCK.matcher(text);
        if (spelled.matches()) {
            return Optional.of(converted(sixtieths(spelled), "min"));
        } else if (!clock.matches()) {
            return Optional.empty();
        } else if (clock.group(3) == null) {
            throw question(converted(sixtieths(clock), "min"), converted(sixtieths(clock), "s"));
        }
        return Optional.of(converted(sixtieths(clock) * 60 + Integer.parseInt(clock.group(3)), "s"));
    }

    private static double sixtieths(Matcher wholesAndSixtieths) {
        return Integer.parseInt(wholesAndSixtieths.group(1)) * 60.0 + Integer.parseInt(wholesAndSixtieths.group(2));
    }

    private double converted(double value, String typedUnit) {
        DoubleUnaryOperator conversion = unit.conversionFrom(typedUnit)
                .orElseThrow(() -> RefusedException.invalid(field, "error.wrongUnit", text, unit.inWords()));
        double result = conversion.applyAsDouble(value);
        return typedUnit.isEmpty() || !Double.isFinite(result)
                ? result
                : new BigDecimal(result, new MathContext(CONVERTED_DIGITS))
                        .setScale(CONVERTED_DIGITS, RoundingMode.HALF_EVEN)
                        .doubleValue();
    }

    private RefusedException question(double first, double second) {
        return RefusedException.invalid(field, "error.ambiguousNumber", text, reading(first), reading(second));
    }

    /** Formats a value so that it is not ambiguous when it is typed again. */
    private String reading(double value) {
        String digits = Messages.plain(value);
        return ((Numbers.couldBeThousands(digits) ? digits + "0" : digits) + " " + unit.symbol()).strip();
    }
}
