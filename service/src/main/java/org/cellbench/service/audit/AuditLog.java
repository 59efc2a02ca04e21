package org.cellbench.service.audit;

import static org.cellbench.service.messages.Formats.NOTHING;

import java.sql.Timestamp;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.service.roles.Caller;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Writes the audit trail in the transaction of the change, so that both are committed or neither is. */
@Component
public record AuditLog(JdbcClient jdbc, Clock clock) {
    public void record(AuditAction action, AuditTarget target) {
        record(action, target, null);
    }

    /** Records nothing if no user is signed in. The detail must hold no secret. */
    public void record(AuditAction action, AuditTarget target, @Nullable String detail) {
        String actor = Caller.current().name();
        if (!actor.isEmpty()) {
            recordFor(actor, action, target, detail);
        }
    }

    /** Records an action of someone who is not signed in yet. */
    public void recordFor(String actor, AuditAction action, AuditTarget target, @Nullable String detail) {
        jdbc.sql(
                        "INSERT INTO audit (done_at, actor, action, thing, name, site_id, detail) VALUES (?, ?, ?, ?, ?, ?, ?)")
                .params(
                        Timestamp.from(clock.instant()),
                        actor,
                        action.name(),
                        target.thing().name(),
                        target.name())
                .param(target.siteId())
                .param(detail)
                .update();
    }

    /** Records the fields that differ between two records or maps, if any do. */
    public void recordChange(AuditTarget target, Object before, Object after) {
        Map<String, String> was = fields(before);
        Map<String, String> is = fields(after);
        String changes = Stream.concat(was.keySet().stream(), is.keySet().stream())
                .distinct()
                .filter(field -> !Objects.equals(was.get(field), is.get(field)))
                .map(field -> field + ": " + was.getOrDefault(field, NOTHING) + " → " + is.getOrDefault(field, NOTHING))
                .collect(Collectors.joining("; "));
        if (!changes.isEmpty()) {
            record(AuditAction.CHANGED, target, changes);
        }
    }

    /** Formats the fields of a record or a map for an entry's detail. */
    public static String describe(Object value) {
        return fields(value).entrySet().stream()
                .map(field -> field.getKey() + ": " + field.getValue())
                .collect(Collectors.joining("; "));
    }

    private static Map<String, String> fields(Object value) {
        Map<String, String> flat = new LinkedHashMap<>();
        flatten(JsonMapper.shared().valueToTree(value), flat);
        return flat;
    }

    private static void flatten(JsonNode object, Map<String, String> flat) {
        object.forEachEntry((name, value) -> {
            if (value.isObject()) {
                flatten(value, flat);
            } else if (value.isArray() && !value.isEmpty()) {
                flat.put(name, value.valueStream().map(JsonNode::asString).collect(Collectors.joining(", ")));
            } else if (value.isValueNode() && !value.isNull()) {
                flat.put(
                        name,
                        value.isNumber()
                                ? value.decimalValue().stripTrailingZeros().toPlainString()
                                : value.asString());
            }
        });
    }
}
