package org.cellbench.protocol;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Optional;
import org.cellbench.protocol.internal.PlainSamples;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;

/** The MQTT payloads as UTF-8 JSON. Unknown fields are ignored. */
public final class Wire {
    static final JsonMapper JSON = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(Limits.JSON_DEPTH)
                            .build())
                    .build())
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .changeDefaultPropertyInclusion(value -> value.withValueInclusion(JsonInclude.Include.NON_NULL))
            .build();

    private Wire() {}

    public static UpMessage readUp(byte[] payload) throws UnusableMessageException {
        return UpReader.read(parse(payload, Limits.MESSAGE_BYTES));
    }

    /** The boot and seq of an acknowledgement, or of an up message however unusable the rest of it is. */
    public static Optional<MessageKey> readKey(byte[] payload) {
        return readEnvelope(payload).map(Envelope::key);
    }

    /** All that a hop needs to acknowledge a message. */
    public record Envelope(MessageKey key, boolean endsRun) {}

    public static Optional<Envelope> readEnvelope(byte[] payload) {
        Optional<PlainSamples> plain = PlainSamples.read(payload);
        if (plain.isPresent()) {
            return Optional.of(new Envelope(plain.get().key(), false));
        }
        try {
            Fields fields = parse(payload, Limits.MESSAGE_BYTES);
            boolean endsRun =
                    fields.has("type") && "end".equals(fields.node("type").stringValue(""));
            return Optional.of(new Envelope(UpReader.key(fields), endsRun));
        } catch (UnusableMessageException e) {
            return Optional.empty();
        }
    }

    public static TesterStatus readStatus(byte[] payload) throws UnusableMessageException {
        return StatusReader.read(parse(payload, Limits.STATUS_BYTES));
    }

    public static TesterCommand readCommand(byte[] payload) throws UnusableMessageException {
        try {
            return JSON.readValue(payload, TesterCommand.class);
        } catch (JacksonException e) {
            throw new UnusableMessageException("not a command: " + e.getOriginalMessage());
        }
    }

    /** The one spelling of a message: two that mean the same give the same bytes. */
    public static byte[] write(UpMessage message) {
        return UpWriter.write(message, message.header().dropped());
    }

    /** The same without {@code dropped}, which may have grown by the time that a message is sent again. */
    public static byte[] writeContent(UpMessage message) {
        return UpWriter.write(message, List.of());
    }

    public static byte[] write(TesterStatus status) {
        return JSON.writeValueAsBytes(status);
    }

    public static byte[] write(TesterCommand command) {
        return JSON.writeValueAsBytes(command);
    }

    public static byte[] writeAck(MessageKey committedThrough) {
        return JSON.writeValueAsBytes(committedThrough);
    }

    private static Fields parse(byte[] payload, int maxBytes) throws UnusableMessageException {
        if (payload.length > maxBytes) {
            throw new UnusableMessageException(
                    "the message has " + payload.length + " bytes; the limit is " + maxBytes);
        }
        try {
            return new Fields(JSON.readTree(payload), "the message");
        } catch (JacksonException e) {
            throw new UnusableMessageException("not valid JSON: " + e.getOriginalMessage());
        }
    }
}
