package org.cellbench.service.samples;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;

/** Writes and reads zigzag varints, in which a number near zero takes one byte. */
public final class Varints {
    private static final int LONGEST_BYTES = 10;

    private static final int VALUES_AT_ONCE = 50;

    private Varints() {}

    public static void write(ByteArrayOutputStream out, long value) {
        writeChanges(out, value);
    }

    /** Writes each value's change from the one before, and the first as it is. It locks the stream seldom. */
    static void writeChanges(ByteArrayOutputStream out, long... values) {
        byte[] bytes = new byte[Math.min(values.length, VALUES_AT_ONCE) * LONGEST_BYTES];
        int length = 0;
        long before = 0;
        for (long value : values) {
            if (length > bytes.length - LONGEST_BYTES) {
                out.write(bytes, 0, length);
                length = 0;
            }
            long change = value - before;
            long rest = (change << 1) ^ (change >> 63);
            for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
                bytes[length++] = (byte) (rest | 0x80);
            }
            bytes[length++] = (byte) rest;
            before = value;
        }
        out.write(bytes, 0, length);
    }

    public static long read(ByteBuffer in) {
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
