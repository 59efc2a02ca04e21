package org.cellbench.service.messages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.text.DecimalFormat;
import java.text.Format;
import java.text.MessageFormat;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;

/** Sentences from the bundles in {@code messages/}, for the {@linkplain Preferences#current present reader}. */
public final class Messages {
    private static final Map<String, String> ENGLISH = load(name -> !name.contains("_"));
    private static final Map<String, String> PORTUGUESE = load(name -> name.contains("_pt"));

    /** The bundles give temperatures in Celsius, in one of these two forms. */
    private static final Pattern CELSIUS = Pattern.compile("(?:\\{(?<index>\\d),number,0}|(?<degrees>-?\\d+)) °C");

    private Messages() {}

    public static String of(String key, @Nullable Object... values) {
        return find(key, values).orElseThrow(() -> new IllegalArgumentException("No message has the key " + key));
    }

    public static Optional<String> find(String key, @Nullable Object... values) {
        Preferences reader = Preferences.current();
        return Optional.ofNullable(patterns(reader.language()).getOrDefault(key, ENGLISH.get(key)))
                .map(pattern -> format(pattern, values.clone(), reader));
    }

    /** With all of its digits, and no grouping. */
    public static String plain(double value) {
        return withDecimalMark(BigDecimal.valueOf(value).stripTrailingZeros().toPlainString());
    }

    public static String withDecimalMark(String number) {
        return Preferences.current().language().hasDecimalComma() ? number.replace('.', ',') : number;
    }

    static Map<String, String> patterns(Language language) {
        return language == Language.PORTUGUESE ? PORTUGUESE : ENGLISH;
    }

    private static String format(String pattern, @Nullable Object[] values, Preferences reader) {
        String text = reader.fahrenheit() ? inFahrenheit(pattern, values, reader) : pattern;
        if (values.length == 0) {
            return text;
        }
        MessageFormat message = new MessageFormat(text, reader.getLocale());
        Format[] formats = message.getFormatsByArgumentIndex();
        for (int i = 0; i < Math.min(values.length, formats.length); i++) {
            // Or run 1234 would read "1,234".
            if (formats[i] == null && values[i] instanceof Number number) {
                values[i] = plain(number.doubleValue());
            } else if (formats[i] instanceof DecimalFormat decimal
                    && values[i] instanceof Double number
                    && Double.isFinite(number)) {
                // Rounded as the figures beside a sentence are, or 11.225 V would read two ways on one page.
                decimal.setRoundingMode(RoundingMode.HALF_UP);
                values[i] = BigDecimal.valueOf(number);
            }
        }
        return message.format(values);
    }

    /** Converts the values in place. It works on the pattern, so what a user typed is never touched. */
    private static String inFahrenheit(String pattern, @Nullable Object[] values, Preferences reader) {
        Matcher celsius = CELSIUS.matcher(pattern);
        StringBuilder converted = new StringBuilder();
        while (celsius.find()) {
            String literal = celsius.group("degrees");
            double degrees = literal != null
                    ? Double.parseDouble(literal)
                    : ((Number) requireNonNull(values[Integer.parseInt(celsius.group("index"))])).doubleValue();
            celsius.appendReplacement(converted, Math.round(reader.degrees(degrees)) + " °F");
        }
        return celsius.appendTail(converted).toString();
    }

    private static Map<String, String> load(Predicate<String> fileName) {
        Map<String, String> all = new TreeMap<>();
        try {
            for (Resource file : new PathMatchingResourcePatternResolver(Messages.class.getClassLoader())
                    .getResources("classpath*:messages/*.properties")) {
                if (fileName.test(requireNonNull(file.getFilename()))) {
                    Properties bundle = new Properties();
                    bundle.load(new StringReader(file.getContentAsString(UTF_8)));
                    bundle.stringPropertyNames().forEach(key -> all.put(key, bundle.getProperty(key)));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Collections.unmodifiableMap(all);
    }
}
