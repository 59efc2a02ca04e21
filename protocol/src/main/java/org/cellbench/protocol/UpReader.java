package org.cellbench.protocol;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.cellbench.protocol.UpMessage.Header;
import org.cellbench.protocol.UpMessage.SeqRange;
import tools.jackson.databind.JsonNode;

/** Checks an up message field by field. */
final class UpReader {
    private UpReader() {}

    static MessageKey key(Fields fields) throws UnusableMessageException {
        return new MessageKey(fields.name("boot"), fields.integer("seq", 1, Limits.COUNTER));
    }

    static UpMessage read(Fields fields) throws UnusableMessageException {
        String type = fields.name("type");
        return switch (type) {
            case "start" -> start(fields);
            case "samples" -> samples(fields);
            case "end" -> end(fields);
            default -> throw new UnusableMessageException("type is \"" + type + "\", not one of start, samples, end");
        };
    }

    private static Header header(Fields fields) throws UnusableMessageException {
        return new Header(key(fields), fields.name("run"), fields.has("dropped") ? dropped(fields) : List.of());
    }

    private static List<SeqRange> dropped(Fields fields) throws UnusableMessageException {
        List<SeqRange> ranges = new ArrayList<>();
        long count = 0;
        for (JsonNode pair : fields.array("dropped")) {
            if (!pair.isArray() || pair.size() != 2) {
                throw new UnusableMessageException("dropped must be a list of [first, last] pairs");
            }
            long first = Fields.integer("dropped", pair.get(0), 1, Limits.COUNTER);
            long last = Fields.integer("dropped", pair.get(1), first, Limits.COUNTER);
            count += last - first + 1;
            if (count > Limits.DROPPED_PER_MESSAGE) {
                throw new UnusableMessageException(
                        "dropped names more than " + Limits.DROPPED_PER_MESSAGE + " messages");
            }
            ranges.add(new SeqRange(first, last));
            if (ranges.size() > Limits.DROPPED_RANGES_PER_MESSAGE) {
                throw new UnusableMessageException(
                        "dropped has more than " + Limits.DROPPED_RANGES_PER_MESSAGE + " pairs");
            }
        }
        return List.copyOf(ranges);
    }

    private static UpMessage start(Fields fields) throws UnusableMessageException {
        return new UpMessage.Start(
                header(fields),
                fields.has("channel") ? (int) fields.integer("channel", 0, Limits.CHANNELS - 1) : 0,
                fields.choice(
                        "procedure",
                        Stream.of(Procedure.values())
                                .filter(Procedure::hasSamples)
                                .toList()),
                fields.optionalText("battery", Limits.TAG_BYTES),
                fields.optionalInteger("uptime_ms", 0, Limits.COUNTER),
                // Any date is let through: a wrong clock must not cost the measurement.
                fields.optionalInteger("unix_ms", Long.MIN_VALUE, Long.MAX_VALUE),
                fields.optionalText("command", Limits.NAME_CHARS),
                openObject(fields, "params"));
    }

    private static Params openObject(Fields fields, String field) throws UnusableMessageException {
        if (!fields.has(field)) {
            return Params.NONE;
        }
        JsonNode node = fields.node(field);
        if (!node.isObject()) {
            throw new UnusableMessageException(field + " must be a JSON object");
        }
        requireStorable(field, node);
        return Wire.JSON.treeToValue(node, Params.class);
    }

    private static void requireStorable(String field, JsonNode node) throws UnusableMessageException {
        if (node.isString()) {
            Fields.requireStorable(field, node.stringValue());
        }
        for (String name : node.propertyNames()) {
            Fields.requireStorable(field, name);
        }
        for (JsonNode child : node) {
            requireStorable(field, child);
        }
    }

    private static UpMessage samples(Fields fields) throws UnusableMessageException {
        JsonNode times = fields.array("t_ms");
        int count = times.size();
        if (count > Limits.SAMPLES_PER_MESSAGE) {
            throw new UnusableMessageException(
                    "t_ms has " + count + " values; the limit is " + Limits.SAMPLES_PER_MESSAGE);
        }
        JsonNode millivolts = column(fields, "mv", count);
        JsonNode milliamps = column(fields, "ma", count);
        JsonNode temperatures = fields.has("temp_dc") ? column(fields, "temp_dc", count) : null;
        List<Reading> readings = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            Integer tempDc = temperatures == null || temperatures.get(i).isNull()
                    ? null
                    : (int) Fields.integer("temp_dc", temperatures.get(i), Limits.MIN_TEMP_DC, Limits.MAX_TEMP_DC);
            readings.add(new Reading(
                    Fields.integer("t_ms", times.get(i), 0, Limits.RUN_MS),
                    (int) Fields.integer("mv", millivolts.get(i), -Limits.MILLIVOLTS, Limits.MILLIVOLTS),
                    (int) Fields.integer("ma", milliamps.get(i), -Limits.MILLIAMPS, Limits.MILLIAMPS),
                    tempDc));
        }
        return new UpMessage.Samples(header(fields), fields.optionalText("phase", Limits.NAME_CHARS), readings);
    }

    private static JsonNode column(Fields fields, String name, int count) throws UnusableMessageException {
        JsonNode column = fields.array(name);
        if (column.size() != count) {
            throw new UnusableMessageException(name + " has " + column.size() + " values but t_ms has " + count);
        }
        return column;
    }

    private static UpMessage end(Fields fields) throws UnusableMessageException {
        return new UpMessage.End(
                header(fields),
                fields.choice("outcome", List.of(Outcome.values())),
                fields.optionalText("reason", Limits.REASON_CHARS),
                fields.optionalText("tester_verdict", Limits.NAME_CHARS),
                openObject(fields, "figures"));
    }
}
