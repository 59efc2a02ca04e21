package org.cellbench.service.messages;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Translates what the file readers and the analysis say. They know no bundles, and their warnings are stored with a run
 * in English, so a phrase is recognised by its English pattern. One that fits none stays as it is.
 */
public final class ReaderPhrases {
    private static final String PREFIX = "reader.";

    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\d}");
    private static final Pattern DECIMAL = Pattern.compile("-?\\d+\\.\\d+( ?m?Ah)?");

    /** The most specific first. */
    private static final List<Map.Entry<String, Pattern>> KNOWN =
            Messages.SOURCE.patterns(Language.ENGLISH).entrySet().stream()
                    .filter(each -> each.getKey().startsWith(PREFIX))
                    .sorted(Comparator.comparingInt(each -> -each.getValue().length()))
                    .map(each -> Map.entry(
                            each.getKey(),
                            Pattern.compile(Stream.of(PLACEHOLDER.split(each.getValue(), -1))
                                    .map(Pattern::quote)
                                    .collect(Collectors.joining("(.+?)")))))
                    .toList();

    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
    private static final Pattern NEXT_LINE =
            Pattern.compile("; (?=lines? \\d[\\d, ]*(and \\d+ more)?(:| has (more|a number)))");

    private ReaderPhrases() {}

    public static String translated(String phrase) {
        if (Preferences.current().language() == Language.ENGLISH) {
            return phrase;
        }
        return NEXT_LINE.splitAsStream(phrase).map(ReaderPhrases::one).collect(Collectors.joining("; "));
    }

    private static String one(String phrase) {
        if (DECIMAL.matcher(phrase).matches()) {
            return Messages.withDecimalMark(phrase);
        }
        // Quoted text is the file's own, so no pattern may find its words there.
        String masked = QUOTED.matcher(phrase)
                .replaceAll(quote -> "_".repeat(quote.group().length()));
        for (Map.Entry<String, Pattern> known : KNOWN) {
            Matcher match = known.getValue().matcher(masked);
            if (match.matches()) {
                return Messages.of(
                        known.getKey(),
                        IntStream.rangeClosed(1, match.groupCount())
                                .mapToObj(group -> one(phrase.substring(match.start(group), match.end(group))))
                                .toArray());
            }
        }
        return phrase;
    }
}
