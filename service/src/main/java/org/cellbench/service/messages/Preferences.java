package org.cellbench.service.messages;

import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.springframework.context.i18n.LocaleContext;
import org.springframework.context.i18n.LocaleContextHolder;

/** The language, units and theme of a page, a file or a mail. Each thread has its current preferences. */
public record Preferences(Language language, boolean fahrenheit, Theme theme) implements LocaleContext {
    public static final Preferences DEFAULT = new Preferences(Language.ENGLISH, false, Theme.AUTO);

    public enum Theme {
        AUTO,
        LIGHT,
        DARK
    }

    public static Preferences current() {
        return LocaleContextHolder.getLocaleContext() instanceof Preferences own ? own : DEFAULT;
    }

    /** Applies these preferences to work outside a request. */
    public <T> T applyTo(Supplier<T> work) {
        LocaleContext before = LocaleContextHolder.getLocaleContext();
        LocaleContextHolder.setLocaleContext(this);
        try {
            return work.get();
        } finally {
            LocaleContextHolder.setLocaleContext(before);
        }
    }

    @Override
    public Locale getLocale() {
        return language.locale();
    }

    public List<Language> languages() {
        return List.of(Language.values());
    }

    public String degreeUnit() {
        return fahrenheit ? "°F" : "°C";
    }

    public double degrees(double celsius) {
        return fahrenheit ? celsius * 1.8 + 32 : celsius;
    }

    public double celsius(double degrees) {
        return fahrenheit ? (degrees - 32) / 1.8 : degrees;
    }
}
