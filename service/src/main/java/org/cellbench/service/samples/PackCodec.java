package org.cellbench.service.samples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * Packs any number of a run's messages into bytes. Each keeps its seq, so they may be packed in any order. After the
 * format byte, everything is in {@link Varints}. First comes the number of messages. Each message then has its change
 * in seq, its number of samples, and its phase as a length and UTF-8. Four columns follow: ms, mV, mA and tenths of a
 * degree, with -32768 for none. A column holds changes from the value before, and the time column holds the changes of
 * those changes. That is format 3. Format 4 is the same, compressed with zlib.
 */
final class PackCodec {
    private static final int PLAIN = 3;
    private static final int COMPRESSED = 4;
    private static final int TIME = 0;

    private PackCodec() {}

    static boolean isPack(byte[] bytes) {
        return bytes[0] == PLAIN || bytes[0] == COMPRESSED;
    }

    static byte[] plain(List<Message> messages) {
        ByteArrayOutputStream out = new ByteArrayOutputStream(128 * messages.size());
        out.write(PLAIN);
        Varints.write(out, messages.size());
        long seq = 0;
        int total = 0;
        for (Message message : messages) {
            byte[] phase = requireNonNullElse(message.phase(), "").getBytes(UTF_8);
            Varints.write(out, message.seq() - seq);
            Varints.write(out, message.size());
            Varints.write(out, phase.length);
            out.writeBytes(phase);
            seq = message.seq();
            total += message.size();
        }
        long[] values = new long[total];
        for (int column = 0; column < Message.COLUMNS; column++) {
            int next = 0;
            long timeMs = 0;
            for (Message message : messages) {
                for (int i = column; i < message.values().length; i += Message.COLUMNS) {
                    values[next++] = message.values()[i] - timeMs;
                    timeMs = column == TIME ? message.values()[i] : 0;
                }
            }
            Varints.writeChanges(out, values);
        }
        return out.toByteArray();
    }

    static byte[] compressed(List<Message> messages) {
        byte[] plain = plain(messages);
        ByteArrayOutputStream out = new ByteArrayOutputStream(plain.length);
        out.write(COMPRESSED);
        try (OutputStream zlib = new DeflaterOutputStream(out)) {
            zlib.write(plain, 1, plain.length - 1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toByteArray();
    }

    static List<Message> decode(byte[] bytes) {
        ByteBuffer in = bytes[0] == PLAIN ? ByteBuffer.wrap(bytes, 1, bytes.length - 1) : inflated(bytes);
        List<Message> messages = new ArrayList<>();
        long seq = 0;
        for (long left = Varints.read(in); left > 0; left--) {
            seq += Varints.read(in);
            long[] values = new long[Message.COLUMNS * (int) Varints.read(in)];
            byte[] phase = new byte[(int) Varints.read(in)];
            in.get(phase);
            messages.add(new Message(seq, phase.length == 0 ? null : new String(phase, UTF_8), values));
        }
        for (int column = 0; column < Message.COLUMNS; column++) {
            long value = 0;
            long timeMs = 0;
            for (Message message : messages) {
                for (int i = column; i < message.values().length; i += Message.COLUMNS) {
                    value += Varints.read(in);
                    timeMs += value;
                    message.values()[i] = column == TIME ? timeMs : value;
                }
            }
        }
        return messages;
    }

    private static ByteBuffer inflated(byte[] bytes) {
        try (InputStream zlib = new InflaterInputStream(new ByteArrayInputStream(bytes, 1, bytes.length - 1))) {
            return ByteBuffer.wrap(zlib.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException("Stored samples are damaged", e);
        }
    }
}
