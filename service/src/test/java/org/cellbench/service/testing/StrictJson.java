package org.cellbench.service.testing;

import java.util.Collection;
import tools.jackson.core.JsonPointer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Makes JSON trees that fail the test when it reads something that is not there. Jackson's own trees give 0, false or an
 * empty list for a missing field or a null, so a check for those values would pass after the field was removed. Use
 * {@code has} or {@code isNull} where absence is expected.
 */
final class StrictJson extends JsonNodeFactory {
    private static final long serialVersionUID = 1;
    private static final NullNode NULL = new StrictNull();

    private StrictJson() {}

    static JsonMapper mapper() {
        return JsonMapper.builder().nodeFactory(new StrictJson()).build();
    }

    @Override
    public ObjectNode objectNode() {
        return new StrictObject(this);
    }

    @Override
    public ArrayNode arrayNode() {
        return new StrictArray(this);
    }

    @Override
    public NullNode nullNode() {
        return NULL;
    }

    private static JsonNode child(JsonNode parent, Object key, JsonNode found) {
        if (found == null) {
            throw new AssertionError("There is no " + key + " in " + parent);
        }
        return found;
    }

    private static final class StrictObject extends ObjectNode {
        private static final long serialVersionUID = 1;

        StrictObject(JsonNodeFactory factory) {
            super(factory);
        }

        @Override
        public JsonNode path(String field) {
            return child(this, field, get(field));
        }

        @Override
        protected JsonNode _at(JsonPointer pointer) {
            return path(pointer.getMatchingProperty());
        }
    }

    private static final class StrictArray extends ArrayNode {
        private static final long serialVersionUID = 1;

        StrictArray(JsonNodeFactory factory) {
            super(factory);
        }

        @Override
        public JsonNode path(int index) {
            return child(this, "element " + index, get(index));
        }

        @Override
        public JsonNode path(String field) {
            return child(this, field, null);
        }

        @Override
        protected JsonNode _at(JsonPointer pointer) {
            return child(this, pointer, get(pointer.getMatchingIndex()));
        }
    }

    private static final class StrictNull extends NullNode {
        private static final long serialVersionUID = 1;

        private static AssertionError isNot(String expected) {
            return new AssertionError("Expected " + expected + ", but the JSON has null there");
        }

        @Override
        protected JsonNode _at(JsonPointer pointer) {
            throw isNot("something with " + pointer);
        }

        @Override
        public int asInt() {
            throw isNot("a number");
        }

        @Override
        public long asLong() {
            throw isNot("a number");
        }

        @Override
        public double asDouble() {
            throw isNot("a number");
        }

        @Override
        public boolean asBoolean() {
            throw isNot("true or false");
        }

        @Override
        public int size() {
            throw isNot("a list");
        }

        @Override
        public boolean isEmpty() {
            throw isNot("a list");
        }

        @Override
        public Collection<JsonNode> values() {
            throw isNot("a list");
        }
    }
}
