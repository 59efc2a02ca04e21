package org.cellbench.protocol;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;

/** Writes an up message as JSON. The service keeps digests of these bytes, so the spelling must never change. */
final class UpWriter {
    private static final int USUAL_BYTES = 512;

    private UpWriter() {}

    static byte[] write(UpMessage message, List<UpMessage.SeqRange> dropped) {
        ByteArrayOutputStream out = new ByteArrayOutputStream(USUAL_BYTES);
        try (JsonGenerator json = Wire.JSON.createGenerator(out)) {
            json.writeStartObject();
            json.writeStringProperty("boot", message.header().key().boot());
            json.writeNumberProperty("seq", message.header().key().seq());
            json.writeStringProperty("run", message.header().run());
            if (message instanceof UpMessage.Start start) {
                writeStart(json, start);
            } else if (message instanceof UpMessage.Samples samples) {
                writeSamples(json, samples);
            } else if (message instanceof UpMessage.End end) {
                writeEnd(json, end);
            }
            if (!dropped.isEmpty()) {
                json.writeArrayPropertyStart("dropped");
                dropped.forEach(range -> json.writeArray(new long[] {range.first(), range.last()}, 0, 2));
                json.writeEndArray();
            }
            json.writeEndObject();
        }
        return out.toByteArray();
    }

    private static void writeStart(JsonGenerator json, UpMessage.Start start) {
        json.writeStringProperty("type", "start");
        json.writeNumberProperty("channel", start.channel());
        json.writePOJOProperty("procedure", start.procedure());
        writeIfPresent(json, "battery", start.battery());
        writeIfPresent(json, "uptime_ms", start.uptimeMs());
        writeIfPresent(json, "unix_ms", start.unixMs());
        writeIfPresent(json, "command", start.command());
        writeIfPresent(json, "params", start.params().values().isEmpty() ? null : start.params());
    }

    private static void writeSamples(JsonGenerator json, UpMessage.Samples samples) {
        List<Reading> readings = samples.readings();
        json.writeStringProperty("type", "samples");
        writeIfPresent(json, "phase", samples.phase());
        writeColumn(json, "t_ms", readings, Reading::timeMs);
        writeColumn(json, "mv", readings, Reading::millivolts);
        writeColumn(json, "ma", readings, Reading::milliamps);
        if (readings.stream().anyMatch(reading -> reading.tempDc() != null)) {
            json.writeArrayPropertyStart("temp_dc");
            for (Reading each : readings) {
                Integer tempDc = each.tempDc();
                if (tempDc == null) {
                    json.writeNull();
                } else {
                    json.writeNumber(tempDc.intValue());
                }
            }
            json.writeEndArray();
        }
    }

    private static void writeEnd(JsonGenerator json, UpMessage.End end) {
        json.writeStringProperty("type", "end");
        json.writePOJOProperty("outcome", end.outcome());
        writeIfPresent(json, "reason", end.reason());
        writeIfPresent(json, "tester_verdict", end.testerVerdict());
        writeIfPresent(json, "figures", end.figures().values().isEmpty() ? null : end.figures());
    }

    private static void writeColumn(
            JsonGenerator json, String name, List<Reading> readings, ToLongFunction<Reading> value) {
        json.writeArrayPropertyStart(name);
        for (Reading each : readings) {
            json.writeNumber(value.applyAsLong(each));
        }
        json.writeEndArray();
    }

    private static void writeIfPresent(JsonGenerator json, String name, @Nullable Object value) {
        if (value != null) {
            json.writePOJOProperty(name, value);
        }
    }
}
