package org.cellbench.service.runs;

import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.cellbench.protocol.Reading;

/**
 * Packs a message's samples into bytes, format 1: the byte 1, then for each sample the change in t_ms, mv, ma and
 * temp_dc since the one before, each as a zigzag varint. A missing temperature counts as -32768.
 */
final class ChunkCodec {
    private static final byte FORMAT = 1;
    private static final int NO_TEMPERATURE = Short.MIN_VALUE;
    private static final int COLUMNS = 4;

    private ChunkCodec() {}

    static byte[] encode(List<Reading> readings) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(FORMAT);
        long[] previous = new long[COLUMNS];
        for (Reading reading : readings) {
            long[] values = {
                reading.timeMs(),
                reading.millivolts(),
                reading.milliamps(),
                requireNonNullElse(reading.tempDc(), NO_TEMPERATURE)
            };
            for (int i = 0; i < COLUMNS; i++) {
                writeVarint(out, values[i] - previous[i]);
            }
            previous = values;
        }
        return out.toByteArray();
    }

    static List<Reading> decode(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        if (in.get() != FORMAT) {
            throw new IllegalStateException("These samples have format " + bytes[0] + ", from a newer Cellbench");
        }
        List<Reading> readings = new ArrayList<>();
        long[] values = new long[COLUMNS];
        while (in.hasRemaining()) {
            for (int i = 0; i < COLUMNS; i++) {
                values[i] += readVarint(in);
            }
            readings.add(new Reading(
                    values[0], (int) values[1], (int) values[2], values[3] == NO_TEMPERATURE ? null : (int) values[3]));
        }
        return readings;
    }

    private static void writeVarint(ByteArrayOutputStream out, long value) {
        long rest = (value << 1) ^ (value >> 63);
        for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
            out.write((int) (rest & 0x7F) | 0x80);
        }
        out.write((int) rest);
    }

    private static long readVarint(ByteBuffer in) {
        long zigzag = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = in.get();
            zigzag |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return (zigzag >>> 1) ^ -(zigzag & 1);
            }
        }
    }
}
