package org.cellbench.service.support;

import static java.util.Objects.requireNonNullElse;

import java.text.Normalizer;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.Map;
import org.cellbench.protocol.Limits;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;

/** Checks input and collects every problem, so that a form shows them all at once. A bad field yields a stand-in. */
public final class InputCheck {
    private final Map<String, String> problems = new LinkedHashMap<>();

    public void problem(String field, String message) {
        problems.putIfAbsent(field, message);
    }

    /** One line of text, trimmed. */
    public String line(String field, String label, @Nullable String value, int maxChars) {
        String text = requireNonNullElse(optionalText(field, label, value, maxChars), "");
        if (text.isEmpty()) {
            problem(field, label + " is needed.");
        } else if (text.chars().anyMatch(Character::isISOControl)) {
            problem(field, label + " must be one line, with no control characters.");
        }
        return text;
    }

    public @Nullable String optionalText(String field, String label, @Nullable String value, int maxChars) {
        if (value == null || value.isBlank()) {
            return null;
        }
        String text = Normalizer.normalize(value.strip(), Normalizer.Form.NFC);
        if (text.length() > maxChars) {
            problem(field, label + " is longer than " + maxChars + " characters.");
        } else if (!Limits.isStorable(text)) {
            problem(field, label + " holds a character that cannot be stored.");
        }
        return text;
    }

    public double number(String field, String label, @Nullable Double value, double min, double max) {
        if (value == null || !(value >= min && value <= max)) {
            problem(field, label + " must be a number from " + Formats.plain(min) + " to " + Formats.plain(max) + ".");
            return min;
        }
        return value;
    }

    public @Nullable Double optionalNumber(String field, String label, @Nullable Double value, double min, double max) {
        return value == null ? null : number(field, label, value, min, max);
    }

    public int wholeNumber(String field, String label, @Nullable Double value, int min, int max) {
        if (value == null || !(value >= min && value <= max) || value != Math.rint(value)) {
            problem(field, label + " must be a whole number from " + min + " to " + max + ".");
            return min;
        }
        return value.intValue();
    }

    public void optionalZone(String field, @Nullable String name) {
        if (name != null && !ZoneId.getAvailableZoneIds().contains(name)) {
            problem(field, "The time zone must be a name such as America/Sao_Paulo.");
        }
    }

    public void refuseIfAny() {
        if (!problems.isEmpty()) {
            throw new RefusedException(HttpStatus.BAD_REQUEST, String.join(" ", problems.values()), problems);
        }
    }
}
