package org.cellbench.service.support;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cellbench.service.words.Words;
import org.jspecify.annotations.Nullable;

/** Reads what people type into forms. */
public final class Typed {
    private static final Pattern NUMBER_AND_UNIT =
            Pattern.compile("(?i)(-?\\d*[.,]?\\d+) ?(?:Ah?|CCA|V|min|s|mΩ|%|°?[CF])?");

    private Typed() {}

    /** A date as a browser's date field sends it; null if blank. */
    public static @Nullable LocalDate date(String field, @Nullable String typed) {
        try {
            return typed == null || typed.isBlank() ? null : LocalDate.parse(typed.strip());
        } catch (DateTimeException e) {
            throw RefusedException.invalid(field, Words.of("common.dateMustBeWritten"));
        }
    }

    /** One of the constants, in any case; null if blank. */
    public static <E extends Enum<E>> @Nullable E choice(String field, @Nullable String typed, List<E> choices) {
        if (typed == null || typed.isBlank()) {
            return null;
        }
        return choices.stream()
                .filter(each -> each.name().equalsIgnoreCase(typed.strip()))
                .findFirst()
                .orElseThrow(() -> RefusedException.invalid(
                        field,
                        Words.of(
                                "common.mustBeOneOf",
                                field,
                                choices.stream()
                                        .map(each -> each.name().toLowerCase(Locale.ROOT))
                                        .collect(Collectors.joining(", ")))));
    }

    /** Takes "7,2" and "60Ah". Anything else becomes NaN, which no range check lets through. */
    public static @Nullable Double number(@Nullable String typed) {
        if (typed == null || typed.isBlank()) {
            return null;
        }
        Matcher match = NUMBER_AND_UNIT.matcher(typed.strip().replace('−', '-'));
        return match.matches() ? Double.parseDouble(match.group(1).replace(',', '.')) : Double.NaN;
    }
}
