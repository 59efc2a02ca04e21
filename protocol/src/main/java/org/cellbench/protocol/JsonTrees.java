package org.cellbench.protocol;

import java.util.Set;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Reads payloads straight from their tokens. Setting up the mapper for each would cost more than reading it. */
final class JsonTrees {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final Set<String> ENVELOPE_FIELDS = Set.of("boot", "seq", "type");

    private JsonTrees() {}

    /** Gives the mapper's tree. Only a message with more than texts, small numbers and lists of them needs the mapper. */
    static JsonNode whole(byte[] payload) {
        try (JsonParser json = parserOf(payload)) {
            ObjectNode tree = NODES.objectNode();
            boolean plain = json.nextToken() == JsonToken.START_OBJECT;
            while (plain && json.nextName() != null) {
                String name = json.currentName();
                JsonNode value = json.nextToken() == JsonToken.START_ARRAY ? plainList(json) : plainValue(json);
                plain = !value.isMissingNode();
                tree.set(name, value);
            }
            return plain && json.nextToken() == null ? tree : Wire.JSON.readTree(payload);
        }
    }

    /** Gives only the fields that acknowledging needs. Passing over the samples costs far less than reading them. */
    static JsonNode envelope(byte[] payload) {
        try (JsonParser json = parserOf(payload)) {
            ObjectNode envelope = NODES.objectNode();
            if (json.nextToken() != JsonToken.START_OBJECT) {
                return NODES.missingNode();
            }
            for (String name = json.nextName(); name != null; name = json.nextName()) {
                json.nextToken();
                if (ENVELOPE_FIELDS.contains(name)) {
                    JsonNode value = plainValue(json);
                    if (value.isMissingNode()) {
                        return Wire.JSON.readTree(payload);
                    }
                    envelope.set(name, value);
                }
                json.skipChildren();
            }
            return json.nextToken() == null ? envelope : NODES.missingNode();
        }
    }

    private static JsonParser parserOf(byte[] payload) {
        return Wire.JSON.tokenStreamFactory().createParser(ObjectReadContext.empty(), payload);
    }

    private static JsonNode plainList(JsonParser json) {
        ArrayNode list = NODES.arrayNode();
        while (json.nextToken() != JsonToken.END_ARRAY) {
            JsonNode value = plainValue(json);
            if (value.isMissingNode()) {
                return value;
            }
            list.add(value);
        }
        return list;
    }

    /** Returns the missing node for anything but a text or a number that fits an int. */
    private static JsonNode plainValue(JsonParser json) {
        if (json.hasToken(JsonToken.VALUE_NUMBER_INT) && json.getNumberType() == JsonParser.NumberType.INT) {
            return NODES.numberNode(json.getIntValue());
        }
        return json.hasToken(JsonToken.VALUE_STRING) ? NODES.stringNode(json.getString()) : NODES.missingNode();
    }
}
