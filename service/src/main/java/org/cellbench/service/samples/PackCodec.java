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
import java.util.Comparator;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.cellbench.protocol.Reading;
import org.cellbench.protocol.UpMessage;
import org.jspecify.annotations.Nullable;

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
    private static final int NO_TEMPERATURE = Short.MIN_VALUE;

    record Message(long seq, @Nullable String phase, List<Reading> readings) {
        static final Comparator<Message> BY_SEQ = Comparator.comparingLong(Message::seq);

        static Message of(UpMessage.Samples samples) {
            return new Message(samples.header().key().seq(), samples.phase(), samples.readings());
        }
    }

    private PackCodec() {}

    static boolean isPack(byte[] bytes) {
        return bytes[0] == PLAIN || bytes[0] == COMPRESSED;
    }

    static byte[] plain(List<Message> messages) {
        ByteArrayOutputStream out = new ByteArrayOutputStream(128 * messages.size());
        out.write(PLAIN);
        Varints.write(out, messages.size());
        List<Reading> readings = new ArrayList<>();
        long seq = 0;
        for (Message message : messages) {
            byte[] phase = requireNonNullElse(message.phase(), "").getBytes(UTF_8);
            Varints.write(out, message.seq() - seq);
            Varints.write(out, message.readings().size());
            Varints.write(out, phase.length);
            out.writeBytes(phase);
            seq = message.seq();
            readings.addAll(message.readings());
        }
        long[][] columns = new long[4][readings.size()];
        long timeMs = 0;
        for (int i = 0; i < readings.size(); i++) {
            Reading each = readings.get(i);
            columns[0][i] = each.timeMs() - timeMs;
            columns[1][i] = each.millivolts();
            columns[2][i] = each.milliamps();
            columns[3][i] = requireNonNullElse(each.tempDc(), NO_TEMPERATURE);
            timeMs = each.timeMs();
        }
        for (long[] column : columns) {
            Varints.writeChanges(out, column);
        }
        return out.toByteArray();
    }

    static byte[] compressed(List<Message> messages) {
        byte[] plain = plain(messages);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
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
        int[] counts = new int[(int) Varints.read(in)];
        long seq = 0;
        int total = 0;
        for (int m = 0; m < counts.length; m++) {
            seq += Varints.read(in);
            counts[m] = (int) Varints.read(in);
            byte[] phase = new byte[(int) Varints.read(in)];
            in.get(phase);
            messages.add(
                    new Message(seq, phase.length == 0 ? null : new String(phase, UTF_8), new ArrayList<>(counts[m])));
            total += counts[m];
        }
        long[][] columns = new long[4][total];
        for (long[] column : columns) {
            for (int i = 0; i < total; i++) {
                column[i] = Varints.read(in) + (i == 0 ? 0 : column[i - 1]);
            }
        }
        long timeMs = 0;
        for (int m = 0, i = 0; m < counts.length; m++) {
            for (int end = i + counts[m]; i < end; i++) {
                timeMs += columns[0][i];
                Integer tempDc = columns[3][i] == NO_TEMPERATURE ? null : Integer.valueOf((int) columns[3][i]);
                messages.get(m).readings().add(new Reading(timeMs, (int) columns[1][i], (int) columns[2][i], tempDc));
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
