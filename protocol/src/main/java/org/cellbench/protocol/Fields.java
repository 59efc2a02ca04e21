package org.cellbench.protocol;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Typed access to a JSON object; each failure names the field. A null counts as absent. */
final class Fields {
    private static final int QUOTED_CHARS = 40;

    private final JsonNode object;

    Fields(JsonNode object, String what) throws UnusableMessageException {
        if (!object.isObject()) {
            throw new UnusableMessageException(what + " must be a JSON object");
        }
        this.object = object;
    }

    boolean has(String name) {
        return object.hasNonNull(name);
    }

    JsonNode node(String name) throws UnusableMessageException {
        if (!has(name)) {
            throw new UnusableMessageException(name + " is missing");
        }
        return object.get(name);
    }

    Fields object(String name) throws UnusableMessageException {
        return new Fields(node(name), name);
    }

    JsonNode array(String name) throws UnusableMessageException {
        JsonNode node = node(name);
        if (!node.isArray()) {
            throw new UnusableMessageException(name + " must be an array");
        }
        return node;
    }

    List<String> names(String name) throws UnusableMessageException {
        List<String> names = new ArrayList<>();
        for (JsonNode element : array(name)) {
            if (!element.isString()) {
                throw new UnusableMessageException(name + " must be an array of texts");
            }
            requireStorable(name, element.stringValue());
            names.add(element.stringValue());
        }
        return List.copyOf(names);
    }

    String name(String name) throws UnusableMessageException {
        String text = optionalText(name, Limits.NAME_CHARS);
        if (text == null) {
            throw new UnusableMessageException(name + " is missing");
        }
        return text;
    }

    @Nullable
    String optionalText(String name, int maxChars) throws UnusableMessageException {
        if (!has(name)) {
            return null;
        }
        JsonNode node = node(name);
        if (!node.isString() && !node.isIntegralNumber()) {
            throw new UnusableMessageException(name + " must be text");
        }
        String text = node.asString().strip();
        if (text.length() > maxChars) {
            throw new UnusableMessageException(name + " is longer than " + maxChars + " characters");
        }
        requireStorable(name, text);
        return text.isEmpty() ? null : text;
    }

    <E extends Enum<E> & WireName> E choice(String name, List<E> choices) throws UnusableMessageException {
        String text = name(name);
        for (E choice : choices) {
            if (choice.wireName().equals(text)) {
                return choice;
            }
        }
        throw new UnusableMessageException(name + " is \"" + text + "\", not one of "
                + choices.stream().map(choice -> choice.wireName()).collect(Collectors.joining(", ")));
    }

    long integer(String name, long min, long max) throws UnusableMessageException {
        return integer(name, node(name), min, max);
    }

    @Nullable
    Long optionalInteger(String name, long min, long max) throws UnusableMessageException {
        return has(name) ? integer(name, min, max) : null;
    }

    static long integer(String name, JsonNode node, long min, long max) throws UnusableMessageException {
        if (!node.isNumber() || !node.canConvertToExactIntegral()) {
            throw new UnusableMessageException(name + " holds " + quoted(node) + ", not a whole number");
        }
        if (!node.canConvertToLong() || node.longValue() < min || node.longValue() > max) {
            throw new UnusableMessageException(name + " holds " + quoted(node) + ", outside " + min + " to " + max);
        }
        return node.longValue();
    }

    static void requireStorable(String name, String text) throws UnusableMessageException {
        if (!Limits.isStorable(text)) {
            throw new UnusableMessageException(name + " holds a NUL or a broken Unicode character");
        }
    }

    private static String quoted(JsonNode node) {
        String text = node.toString();
        return text.length() > QUOTED_CHARS ? text.substring(0, QUOTED_CHARS) + "..." : text;
    }
}
