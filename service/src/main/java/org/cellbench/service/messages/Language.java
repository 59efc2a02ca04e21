package org.cellbench.service.messages;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The languages that the bundles have. */
public enum Language {
    ENGLISH("en", "English", "d MMM yyyy"),
    PORTUGUESE("pt-BR", "Português (Brasil)", "dd/MM/yyyy");

    private final String tag;
    private final String ownName;
    private final String datePattern;

    Language(String tag, String ownName, String datePattern) {
        this.tag = tag;
        this.ownName = ownName;
        this.datePattern = datePattern;
    }

    /** Ignores the region, since Brazilian Portuguese serves Portugal better than English does. */
    public static Optional<Language> of(Locale locale) {
        return Stream.of(values())
                .filter(each -> each.locale().getLanguage().equals(locale.getLanguage()))
                .findFirst();
    }

    @JsonValue
    public String tag() {
        return tag;
    }

    public Locale locale() {
        return Locale.forLanguageTag(tag);
    }

    public String ownName() {
        return ownName;
    }

    public String datePattern() {
        return datePattern;
    }

    public boolean hasDecimalComma() {
        return this == PORTUGUESE;
    }
}
