package org.cellbench.edge;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.cellbench.protocol.Uplink;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.json.JsonMapper;

/** The JSON of an {@link Uplink.Batch}, written straight from the spool's rows. */
final class OutgoingBatch {
    /** Room for one batch. Under load it is used again, since collecting these would take a third of the agent's time. */
    static final class Buffer extends ByteArrayOutputStream {
        private BodyPublisher publisher() {
            return BodyPublishers.fromPublisher(
                    BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(buf, 0, count)), count);
        }
    }

    private final Buffer buffer;
    private final JsonGenerator json;
    private final List<Long> ids = new ArrayList<>();
    private byte[] base64 = new byte[0];
    private long payloadBytes;

    OutgoingBatch(Buffer buffer) {
        this.buffer = buffer;
        buffer.reset();
        json = JsonMapper.shared().createGenerator(buffer);
        json.writeStartObject().writeArrayPropertyStart("messages");
    }

    void add(long id, Spool.Entry entry) {
        if (base64.length < 2 * entry.payload().length + 4) {
            base64 = new byte[2 * entry.payload().length + 4];
        }
        int length = Base64.getEncoder().encode(entry.payload(), base64);
        json.writeStartObject()
                .writeStringProperty("tester", entry.tester())
                .writeNumberProperty("receivedUnixMs", entry.receivedUnixMs())
                .writeName("payload")
                .writeRawUTF8String(base64, 0, length)
                .writeEndObject();
        ids.add(id);
        payloadBytes += length;
    }

    /** Ends the batch. */
    BodyPublisher body() {
        json.writeEndArray().writeEndObject().close();
        return buffer.publisher();
    }

    List<Long> ids() {
        return ids;
    }

    /** Returns the size of the payloads in Base64. */
    long payloadBytes() {
        return payloadBytes;
    }

    /** Until the service has committed the batch, a request may still be reading this. */
    Buffer buffer() {
        return buffer;
    }
}
