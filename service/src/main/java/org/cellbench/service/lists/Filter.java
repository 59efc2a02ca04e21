package org.cellbench.service.lists;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.cellbench.service.messages.Messages;

/** A parameter that narrows a list. {@code options} maps a choice's values to their labels. */
public record Filter(String name, String label, Kind kind, Map<String, String> options) {
    public enum Kind {
        CHOICE,
        DATE,
        /** The filter is set by a link, or by a form of the page itself. */
        HIDDEN
    }

    public static Filter choice(String name, String labelKey, Map<String, String> options) {
        return new Filter(name, Messages.of(labelKey), Kind.CHOICE, options);
    }

    /** Makes a choice of codes that have their messages under {@code prefix}. */
    public static Filter ofCodes(String name, String labelKey, String prefix, Enum<?>[] codes) {
        Map<String, String> options = new LinkedHashMap<>();
        Stream.of(codes)
                .forEach(code ->
                        options.put(code.name().toLowerCase(Locale.ROOT), Messages.of(prefix + "." + code.name())));
        return choice(name, labelKey, options);
    }

    public static Filter date(String name, String labelKey) {
        return new Filter(name, Messages.of(labelKey), Kind.DATE, Map.of());
    }

    public static Filter hidden(String name, Enum<?>... codes) {
        Map<String, String> options = new LinkedHashMap<>();
        Stream.of(codes).forEach(code -> options.put(code.name().toLowerCase(Locale.ROOT), code.name()));
        return new Filter(name, name, Kind.HIDDEN, options);
    }
}
