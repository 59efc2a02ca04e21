package org.cellbench.service.messages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.text.DecimalFormat;
import java.text.Format;
import java.text.MessageFormat;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.context.support.ReloadableResourceBundleMessageSource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;

/** Reads every bundle in {@code messages/}, and formats numbers and temperatures by the current preferences. */
final class PreferenceMessageSource extends ReloadableResourceBundleMessageSource {
    /** The bundles give temperatures in Celsius, in one of these two forms. */
    private static final Pattern CELSIUS = Pattern.compile("(?:\\{(?<index>\\d),number,0}|(?<degrees>-?\\d+)) °C");

    PreferenceMessageSource() {
        setDefaultCharset(UTF_8);
        setFallbackToSystemLocale(false);
        try {
            for (Resource file : new PathMatchingResourcePatternResolver(
                            getClass().getClassLoader())
                    .getResources("classpath*:messages/*.properties")) {
                addBasenames("classpath:messages/"
                        + requireNonNull(file.getFilename()).replaceFirst("(_pt)?\\.properties$", ""));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    protected @Nullable String getMessageInternal(
            @Nullable String code, @Nullable Object @Nullable [] values, @Nullable Locale locale) {
        Preferences preferences = Preferences.current();
        String pattern = code == null ? null : resolveCodeWithoutArguments(code, preferences.getLocale());
        return pattern == null ? null : format(pattern, values == null ? new Object[0] : values.clone(), preferences);
    }

    private static String format(String pattern, @Nullable Object[] values, Preferences preferences) {
        String text = preferences.fahrenheit() ? inFahrenheit(pattern, values, preferences) : pattern;
        if (values.length == 0) {
            return text;
        }
        MessageFormat message = new MessageFormat(text, preferences.getLocale());
        Format[] formats = message.getFormatsByArgumentIndex();
        for (int i = 0; i < Math.min(values.length, formats.length); i++) {
            // Otherwise run 1234 would read "1,234".
            if (formats[i] == null && values[i] instanceof Number number) {
                values[i] = Messages.plain(number.doubleValue());
            } else if (formats[i] instanceof DecimalFormat decimal
                    && values[i] instanceof Double number
                    && Double.isFinite(number)) {
                // Pages round half up. Without the same here, 11.225 V would read two ways on one page.
                decimal.setRoundingMode(RoundingMode.HALF_UP);
                values[i] = BigDecimal.valueOf(number);
            }
        }
        return message.format(values);
    }

    /** Converts the values in place. It works on the pattern, so what a user typed is never touched. */
    private static String inFahrenheit(String pattern, @Nullable Object[] values, Preferences preferences) {
        Matcher celsius = CELSIUS.matcher(pattern);
        StringBuilder converted = new StringBuilder();
        while (celsius.find()) {
            String literal = celsius.group("degrees");
            double degrees = literal != null
                    ? Double.parseDouble(literal)
                    : ((Number) requireNonNull(values[Integer.parseInt(celsius.group("index"))])).doubleValue();
            celsius.appendReplacement(converted, Math.round(preferences.degrees(degrees)) + " °F");
        }
        return celsius.appendTail(converted).toString();
    }
}
