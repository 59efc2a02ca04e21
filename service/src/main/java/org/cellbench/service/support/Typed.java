package org.cellbench.service.support;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads what people type into forms. */
public final class Typed {
    private static final Pattern NUMBER_AND_UNIT = Pattern.compile("(?i)(-?\\d*[.,]?\\d+) ?(?:Ah?|CCA|V|min)?");

    private Typed() {}

    /** Takes "7,2" and "60Ah". Anything else becomes NaN, which no range check lets through. */
    public static @Nullable Double number(@Nullable String typed) {
        if (typed == null || typed.isBlank()) {
            return null;
        }
        Matcher match = NUMBER_AND_UNIT.matcher(typed.strip());
        return match.matches() ? Double.parseDouble(match.group(1).replace(',', '.')) : Double.NaN;
    }
}
