package org.cellbench.diagnostics.phrases;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A warning, a note or the cause of a refusal, as a code with arguments. Every argument is a phrase too, so a phrase
 * can be stored as JSON and read back with no type information.
 *
 * @param text the content of a TEXT or a NUMBER, or the separator of a LIST; empty for any other code
 */
public record Phrase(PhraseCode code, String text, List<Phrase> arguments) implements Serializable {
    public Phrase {
        arguments = List.copyOf(arguments);
    }

    /** An argument is a phrase, a code that takes no arguments, a number, or text that is never translated. */
    public static Phrase of(PhraseCode code, Object... arguments) {
        return new Phrase(code, "", Stream.of(arguments).map(Phrase::argument).toList());
    }

    public static Phrase verbatim(String text) {
        return new Phrase(PhraseCode.TEXT, text, List.of());
    }

    /** The digits are fixed here, so that every language shows the same ones. */
    public static Phrase number(String digits) {
        return new Phrase(PhraseCode.NUMBER, digits, List.of());
    }

    public static Phrase significant(double value, int digits) {
        return number(String.format(Locale.ROOT, "%." + digits + "g", value));
    }

    public static Phrase whole(double value) {
        return number(String.format(Locale.ROOT, "%.0f", value));
    }

    /** An item is anything that {@link #of} takes as an argument. */
    public static Phrase joined(String separator, List<?> items) {
        return new Phrase(
                PhraseCode.LIST, separator, items.stream().map(Phrase::argument).toList());
    }

    private static Phrase argument(Object value) {
        if (value instanceof Phrase phrase) {
            return phrase;
        } else if (value instanceof PhraseCode code) {
            return of(code);
        }
        return value instanceof Number ? number(value.toString()) : verbatim((String) value);
    }

    /**
     * The English of each phrase, in a list that keeps the phrases for {@link #listOf}. Released records hold their
     * warnings as a list of strings, and this lets them carry codes with no change to their components.
     */
    public static List<String> englishList(List<Phrase> phrases) {
        return new EnglishList(phrases);
    }

    /** The phrases that {@link #englishList} was given. The strings of any other list become verbatim text. */
    public static List<Phrase> listOf(List<String> english) {
        return english instanceof EnglishList list
                ? list.phrases()
                : english.stream().map(Phrase::verbatim).toList();
    }

    public String english() {
        return render(EnglishBundle::format, UnaryOperator.identity());
    }

    /**
     * Puts the phrase into a language.
     *
     * @param messages gives the message for a bundle key and its arguments, which are all strings
     * @param decimalMark gives a number with the language's decimal mark
     */
    public String render(BiFunction<String, Object[], String> messages, UnaryOperator<String> decimalMark) {
        List<String> parts = arguments.stream()
                .map(each -> each.render(messages, decimalMark))
                .toList();
        return switch (code) {
            case TEXT -> text;
            case NUMBER -> decimalMark.apply(text);
            case LIST -> String.join(text, parts);
            default -> messages.apply(code.key(), parts.toArray());
        };
    }
}
