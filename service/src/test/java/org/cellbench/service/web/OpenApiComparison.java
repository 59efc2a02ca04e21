package org.cellbench.service.web;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Finds what would break a client that was generated from an earlier OpenAPI document. New routes, response fields,
 * optional inputs and enum values are allowed. It reads the keywords that the service's documents use, and reports a
 * schema with any other keyword, so that nothing passes unread.
 */
final class OpenApiComparison {
    private static final String SCHEMAS = "#/components/schemas/";
    private static final Set<String> KNOWN_KEYWORDS = Set.of(
            "$ref",
            "type",
            "format",
            "default",
            "enum",
            "items",
            "properties",
            "additionalProperties",
            "required",
            "description");

    private enum Direction {
        REQUEST,
        RESPONSE
    }

    private final JsonNode earlier;
    private final JsonNode current;
    private final Set<String> comparedSchemas = new HashSet<>();
    private final Set<String> breaks = new TreeSet<>();

    /** Most keys of a document are optional, so these are plain trees, in which a missing key reads as empty. */
    private OpenApiComparison(String earlierJson, String currentJson) {
        earlier = JsonMapper.shared().readTree(earlierJson);
        current = JsonMapper.shared().readTree(currentJson);
    }

    /** Returns one line for each break. */
    static List<String> breakingChanges(String earlierJson, String currentJson) {
        OpenApiComparison comparison = new OpenApiComparison(earlierJson, currentJson);
        comparison.compareDocuments();
        return List.copyOf(comparison.breaks);
    }

    private void compareDocuments() {
        earlier.required("paths")
                .forEachEntry((path, methods) -> methods.forEachEntry((method, operation) -> compareOperation(
                        method + " " + path,
                        operation,
                        current.path("paths").path(path).path(method))));
        for (String name : earlier.requiredAt("/components/schemas").propertyNames()) {
            isPresent("schema " + name, current.at("/components/schemas").path(name));
        }
        requireSame("security", earlier.path("security"), current.path("security"));
        requireSame(
                "security schemes",
                earlier.at("/components/securitySchemes"),
                current.at("/components/securitySchemes"));
    }

    private void compareOperation(String where, JsonNode then, JsonNode now) {
        if (!isPresent(where, now)) {
            return;
        }
        requireSame(where + " operationId", then.path("operationId"), now.path("operationId"));
        for (JsonNode parameter : then.path("parameters")) {
            String name = where + " parameter " + parameter.required("name").asString();
            JsonNode match = sameParameter(now, parameter);
            if (isPresent(name, match)) {
                compareSchema(name, parameter.path("schema"), match.path("schema"), Direction.REQUEST);
            }
        }
        for (JsonNode parameter : now.path("parameters")) {
            requireStillOptional(
                    where + " parameter " + parameter.required("name").asString(),
                    sameParameter(then, parameter),
                    parameter);
        }
        requireStillOptional(where + " body", then.path("requestBody"), now.path("requestBody"));
        compareContent(where + " body", then.path("requestBody"), now.path("requestBody"), Direction.REQUEST);
        then.required("responses").forEachEntry((status, response) -> {
            JsonNode match = now.path("responses").path(status);
            if (isPresent(where + " status " + status, match)) {
                compareContent(where + " status " + status, response, match, Direction.RESPONSE);
            }
        });
    }

    private static JsonNode sameParameter(JsonNode operation, JsonNode wanted) {
        return operation
                .path("parameters")
                .valueStream()
                .filter(each -> each.path("name").equals(wanted.path("name"))
                        && each.path("in").equals(wanted.path("in")))
                .findFirst()
                .orElse(JsonMapper.shared().missingNode());
    }

    private void compareContent(String where, JsonNode then, JsonNode now, Direction direction) {
        then.path("content").forEachEntry((mediaType, content) -> {
            JsonNode match = now.path("content").path(mediaType);
            if (isPresent(where + " as " + mediaType, match)) {
                compareSchema(where, content.path("schema"), match.path("schema"), direction);
            }
        });
    }

    private void compareSchema(String where, JsonNode then, JsonNode now, Direction direction) {
        if (then.isMissingNode() || !isPresent(where, now)) {
            return;
        }
        if (!then.has("$ref") && !now.has("$ref")) {
            compareInlineSchema(where, then, now, direction);
            return;
        }
        String oldName = nameOf(then);
        String newName = nameOf(now);
        if (!oldName.equals(newName)) {
            breaks.add(where + ": was " + oldName + ", is " + newName);
        }
        // Each pair is compared once, which also ends the recursion in a schema that refers to itself.
        if (then.has("$ref") && now.has("$ref") && comparedSchemas.add(direction + " " + oldName + " " + newName)) {
            compareSchema(
                    "schema " + newName,
                    earlier.requiredAt("/components/schemas/" + oldName),
                    current.at("/components/schemas/" + newName),
                    direction);
        }
    }

    private static String nameOf(JsonNode schema) {
        return schema.path("$ref").asString("unnamed").replace(SCHEMAS, "");
    }

    private void compareInlineSchema(String where, JsonNode then, JsonNode now, Direction direction) {
        now.propertyNames().stream()
                .filter(keyword -> !KNOWN_KEYWORDS.contains(keyword))
                .forEach(keyword -> breaks.add(where + ": has the keyword " + keyword + ", which is not compared"));
        Set<String> oldTypes = texts(then.path("type"));
        Set<String> newTypes = texts(now.path("type"));
        // A request may accept more types than it did, and a response may give fewer.
        if (!(direction == Direction.REQUEST ? covers(newTypes, oldTypes) : covers(oldTypes, newTypes))) {
            breaks.add(where + ": type was " + oldTypes + ", is " + newTypes);
        }
        requireSame(where + " format", then.path("format"), now.path("format"));
        requireSame(where + " default", then.path("default"), now.path("default"));

        Set<String> newValues = texts(now.path("enum"));
        texts(then.path("enum")).stream()
                .filter(value -> !newValues.contains(value))
                .forEach(value -> breaks.add(where + " value " + value + ": is gone"));
        if (direction == Direction.REQUEST) {
            if (now.has("enum") && !then.has("enum")) {
                breaks.add(where + ": is now limited to " + newValues);
            }
            texts(now.path("required")).stream()
                    .filter(field -> !texts(then.path("required")).contains(field))
                    .forEach(field -> breaks.add(where + "." + field + ": is now required"));
        }

        then.path("properties")
                .forEachEntry((field, schema) -> compareSchema(
                        where + "." + field, schema, now.path("properties").path(field), direction));
        compareSchema(where + "[]", then.path("items"), now.path("items"), direction);
        compareSchema(where + "{}", then.path("additionalProperties"), now.path("additionalProperties"), direction);
    }

    /** A schema that names no type allows every type. */
    private static boolean covers(Set<String> wider, Set<String> narrower) {
        return wider.isEmpty() || (!narrower.isEmpty() && wider.containsAll(narrower));
    }

    private static Set<String> texts(JsonNode oneOrMany) {
        return oneOrMany.isString()
                ? Set.of(oneOrMany.asString())
                : oneOrMany.valueStream().map(JsonNode::asString).collect(Collectors.toCollection(TreeSet::new));
    }

    private boolean isPresent(String where, JsonNode now) {
        if (now.isMissingNode()) {
            breaks.add(where + ": is gone");
        }
        return !now.isMissingNode();
    }

    private void requireSame(String where, JsonNode then, JsonNode now) {
        if (!then.equals(now)) {
            breaks.add(where + ": was " + then + ", is " + now);
        }
    }

    private void requireStillOptional(String where, JsonNode then, JsonNode now) {
        if (now.path("required").asBoolean(false) && !then.path("required").asBoolean(false)) {
            breaks.add(where + ": is now required");
        }
    }
}
