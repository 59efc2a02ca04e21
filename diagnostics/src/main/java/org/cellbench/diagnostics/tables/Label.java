package org.cellbench.diagnostics.tables;

import static java.util.Objects.requireNonNullElse;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A column's heading, taken apart.
 *
 * @param words in lower case and without accents, the unit's too
 * @param unit what stands in brackets or after a slash or a comma, likewise and without spaces; else empty
 */
public record Label(String text, List<String> words, String unit) {
    private static final int LONGEST_CHARS = 120;
    private static final Pattern UNIT =
            Pattern.compile(".*[(\\[]([^()\\[\\]]*)[)\\]][^()\\[\\]]*|.*?[/,]\\s*([^\\s,]{1,12})\\s*");
    private static final Pattern WORD_BREAK =
            Pattern.compile("[^\\p{L}\\d]+|(?<=\\p{Ll}{2})(?=\\p{Lu})|(?<=\\p{L})(?=\\d)|(?<=\\d)(?=\\p{L})"
                    + "|(?i)(?<=\\p{L})(?=voltage|current)|(?<=voltage|current)(?=\\p{L}{2})"
                    + "|(?<=avg|fast|set|supply|pack|cell|batt|load)(?=amps|volts|cell)|(?<=ahr)(?=in|out)");

    public static Label of(String text) {
        String plain = text.length() > LONGEST_CHARS ? "" : folded(text);
        Matcher unit = UNIT.matcher(plain);
        return new Label(
                text,
                WORD_BREAK
                        .splitAsStream(plain)
                        .filter(word -> !word.isEmpty())
                        .map(word -> word.toLowerCase(Locale.ROOT))
                        .toList(),
                unit.matches() ? unitKey(requireNonNullElse(unit.group(1), unit.group(2))) : "");
    }

    /** "°C", "deg C" and a broken degree sign come out alike. */
    public static String unitKey(String unit) {
        return folded(unit)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\d/%:]", "")
                .replaceFirst("^a(?=[cf]$)", "");
    }

    public boolean hasAny(Set<String> wanted) {
        return words.stream().anyMatch(wanted::contains);
    }

    public static Set<String> wordSet(String spaced) {
        return Set.of(spaced.split(" ", -1));
    }

    private static String folded(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFKD)
                .replaceAll("\\p{M}", "")
                .replace('μ', 'u');
    }
}
