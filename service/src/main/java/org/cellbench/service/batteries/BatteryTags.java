package org.cellbench.service.batteries;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.text.Normalizer;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbench.protocol.Limits;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.jspecify.annotations.Nullable;

/** The rule for battery tags. A valid tag is visible, fits a tester and a URL, and survives a spreadsheet. */
public final class BatteryTags {
    /** This leaves out joiners and flag letters, which emoji and some scripts need. */
    private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cf}&&[^\\u200C\\u200D\\x{E0020}-\\x{E007F}]]");

    private static final Pattern SPACE = Pattern.compile("\\p{Zs}");
    private static final String BLANK = "[\\s\\p{Z}\\u200C\\u200D]";
    private static final Pattern MARGINS = Pattern.compile("^" + BLANK + "+|(?<!" + BLANK + ")" + BLANK + "++\\z");
    private static final Pattern UNSEEN = Pattern.compile("[\\p{Cf}\\p{M} ]*");
    private static final Pattern BREAK = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");
    private static final Pattern NO_CHARACTER = Pattern.compile("[\\p{IsNoncharacter_Code_Point}\\uFFFD]");
    private static final Pattern ROUNDED_NUMBER = Pattern.compile("\\d[.,]\\d+E\\+\\d+");

    private BatteryTags() {}

    /** Removes the invisible characters that copying and pasting brings along. */
    static String tidied(String text) {
        String spaced = SPACE.matcher(INVISIBLE.matcher(text).replaceAll("")).replaceAll(" ");
        return Normalizer.normalize(MARGINS.matcher(spaced).replaceAll("").strip(), Normalizer.Form.NFC);
    }

    /** Returns the key that a new battery would get from this text. */
    public static String newKeyOf(String text) {
        return Battery.keyOf(tidied(text));
    }

    /** Returns the lookup keys in order. An old tag may break the rule, so the untidied text comes first. */
    static List<String> keysOf(String text) {
        return Stream.of(text, tidied(text)).map(Battery::keyOf).distinct().toList();
    }

    /** Tidies and checks the tag of a new battery. */
    static String checked(@Nullable String text, InputCheck check) {
        String tag = tidied(requireNonNullElse(text, ""));
        flawOfTidy(tag).ifPresent(flaw -> check.problemText("tag", flaw));
        return tag;
    }

    /** Says why no battery can be registered under exactly this tag. Returns null if one can. */
    public static @Nullable String flawOf(String text) {
        return flawOfTidy(tidied(text))
                .orElseGet(() -> keysOf(text).size() > 1 ? Messages.of("tag.error.invisible") : null);
    }

    private static Optional<String> flawOfTidy(String tag) {
        String label = Messages.of("tag.input");
        if (UNSEEN.matcher(tag).matches()) {
            return Optional.of(Messages.of("error.required", label));
        } else if (!Limits.isStorable(tag) || NO_CHARACTER.matcher(tag).find()) {
            return Optional.of(Messages.of("error.badCharacter", label));
        } else if (BREAK.matcher(tag).find()) {
            return Optional.of(Messages.of("error.notOneLine", label));
        } else if (tag.getBytes(UTF_8).length > Limits.TAG_BYTES) {
            return Optional.of(Messages.of("tag.error.tooLong", Limits.TAG_BYTES));
        } else if (!Formats.fitsInPath(tag)) {
            return Optional.of(Messages.of("tag.error.dots"));
        } else if (ROUNDED_NUMBER.matcher(tag).matches()) {
            return Optional.of(Messages.of("tag.error.rounded"));
        }
        return ScannedTags.tagIn(tag).equals(tag) ? Optional.empty() : Optional.of(Messages.of("tag.error.labelUrl"));
    }
}
