package org.cellbench.diagnostics.inventory;

import java.util.Locale;
import java.util.regex.Pattern;

/** What a column of an imported list may hold. */
public interface ListField {
    String name();

    /** As the API and an export spell it, such as {@code ratedAh}. */
    default String apiName() {
        return Pattern.compile("_(.)")
                .matcher(name().toLowerCase(Locale.ROOT))
                .replaceAll(match -> match.group(1).toUpperCase(Locale.ROOT));
    }
}
