package org.cellbench.service.input;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.diagnostics.tables.Numbers;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.messages.Preferences;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Reads what people type into forms. */
public final class FormValues {
    private static final Pattern SPACES = Pattern.compile("[\\h\\p{Cf}]+");

    private FormValues() {}

    /** Parses a date as a browser's date field sends it. Returns null if it is blank. */
    public static @Nullable LocalDate date(String field, @Nullable String typed) {
        try {
            return typed == null || typed.isBlank() ? null : LocalDate.parse(typed.strip());
        } catch (DateTimeException e) {
            throw RefusedException.invalid(field, "error.dateFormat");
        }
    }

    /** Finds one of the constants, ignoring case. Returns null if the text is blank. */
    public static <E extends Enum<E>> @Nullable E choice(String field, @Nullable String typed, E[] choices) {
        if (typed == null || typed.isBlank()) {
            return null;
        }
        return Stream.of(choices)
                .filter(each -> each.name().equalsIgnoreCase(typed.strip()))
                .findFirst()
                .orElseThrow(() -> RefusedException.invalid(
                        field,
                        "error.choice",
                        field,
                        Stream.of(choices)
                                .map(each -> each.name().toLowerCase(Locale.ROOT))
                                .collect(Collectors.joining(", "))));
    }

    /**
     * Parses a number in the field's unit. It returns null for blank text, and NaN, which fails every range check, for
     * text that is no number. It refuses a wrong unit and an ambiguous number. {@link InputCheck#typed} does the same
     * for a form of several fields.
     */
    public static @Nullable Double number(String field, @Nullable String typed, FieldUnit unit) {
        String text = typed == null ? "" : SPACES.matcher(typed).replaceAll(" ").strip();
        return text.isEmpty() ? null : new TypedNumber(field, text, unit, usersMarks()).value();
    }

    /** Formats a value for a field, so that it is read back the same in any language. */
    public static String shown(double value, FieldUnit unit) {
        String digits = Messages.plain(value);
        return !Numbers.couldBeThousands(digits) || !unit.isPossible(Math.rint(value * 1000)) ? digits : digits + "0";
    }

    /** An API client always writes a decimal point, whichever language it asks for. */
    private static Numbers usersMarks() {
        boolean byProgram = RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current
                && current.getRequest().getRequestURI().startsWith("/api/");
        return Preferences.current().language().hasDecimalComma() && !byProgram
                ? Numbers.DECIMAL_COMMA
                : Numbers.DECIMAL_POINT;
    }
}
