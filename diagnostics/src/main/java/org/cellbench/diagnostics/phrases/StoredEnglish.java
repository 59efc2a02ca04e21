package org.cellbench.diagnostics.phrases;

import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Converts a warning that an earlier release stored in English. It is meant for migrations, and for nothing else. */
public final class StoredEnglish {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\d}");
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?");
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");

    private record Wording(PhraseCode code, Pattern pattern) {}

    /** The longest come first, because a shorter wording may also fit the same text. */
    private static final List<Wording> WORDINGS = Stream.of(PhraseCode.values())
            .filter(PhraseCode::hasWording)
            .sorted(Comparator.comparingInt(code -> -EnglishBundle.wording(code).length()))
            .map(code -> new Wording(
                    code,
                    Pattern.compile(Stream.of(PLACEHOLDER.split(EnglishBundle.wording(code), -1))
                            .map(Pattern::quote)
                            .collect(Collectors.joining("(.+?)")))))
            .toList();

    private StoredEnglish() {}

    /** The result always reads as the same English. What fits no wording is kept as verbatim text. */
    public static Phrase toPhrase(String english) {
        if (NUMBER.matcher(english).matches()) {
            return Phrase.number(english);
        }
        // Quoted text is the file's own, so no wording may be found in it.
        String masked = QUOTED.matcher(english)
                .replaceAll(quote -> "_".repeat(quote.group().length()));
        for (Wording wording : WORDINGS) {
            Matcher match = wording.pattern().matcher(masked);
            if (match.matches()) {
                return Phrase.of(
                        wording.code(),
                        IntStream.rangeClosed(1, match.groupCount())
                                .mapToObj(group -> toPhrase(english.substring(match.start(group), match.end(group))))
                                .toArray());
            }
        }
        return Phrase.verbatim(english);
    }
}
