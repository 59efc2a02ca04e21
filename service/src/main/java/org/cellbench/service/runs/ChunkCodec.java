package org.cellbench.service.runs;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;
import org.cellbench.protocol.Reading;

/**
 * Packs samples into bytes: a format byte, then for each sample the change in time, voltage, current and temperature
 * since the one before, each as a zigzag varint.
 *
 * <p>Format 1 has the wire's units: ms, mV, mA and tenths of a degree, with -32768 for no temperature. Format 2 is for
 * imported logs, whose small cells need more: µs, µV, nA and thousandths of a degree, with -32768000 for none.
 */
final class ChunkCodec {
    private static final int COLUMNS = 4;
    private static final int FINE_SAMPLES_PER_CHUNK = 10_000;
    private static final int TEMPERATURE = 3;

    private record Format(int number, List<Double> stepsPerUnit, long noTemperature) {}

    private static final Format WIRE = new Format(1, List.of(1e3, 1e3, 1e3, 10.0), Short.MIN_VALUE);
    private static final Format FINE = new Format(2, List.of(1e6, 1e6, 1e9, 1e3), Short.MIN_VALUE * 1000L);

    private ChunkCodec() {}

    static byte[] encode(List<Reading> readings) {
        return encode(WIRE, readings, each -> new long[] {
            each.timeMs(),
            each.millivolts(),
            each.milliamps(),
            each.tempDc() == null ? WIRE.noTemperature() : each.tempDc()
        });
    }

    /** Gives each chunk with its number. An import is known again by the digest of these, so their size must stay. */
    static void forEachFineChunk(Curve curve, ObjIntConsumer<byte[]> take) {
        for (int from = 0; from < curve.size(); from += FINE_SAMPLES_PER_CHUNK) {
            take.accept(
                    encodeFinely(curve.samples().subList(from, Math.min(curve.size(), from + FINE_SAMPLES_PER_CHUNK))),
                    from / FINE_SAMPLES_PER_CHUNK);
        }
    }

    static byte[] encodeFinely(List<Sample> samples) {
        return encode(FINE, samples, each -> {
            double[] values = {each.timeS(), each.volts(), each.amps(), each.tempC()};
            return IntStream.range(0, COLUMNS)
                    .mapToLong(i -> Double.isNaN(values[i])
                            ? FINE.noTemperature()
                            : Math.round(values[i] * FINE.stepsPerUnit().get(i)))
                    .toArray();
        });
    }

    private static <T> byte[] encode(Format format, List<T> samples, Function<T, long[]> steps) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(format.number());
        long[] previous = new long[COLUMNS];
        for (T sample : samples) {
            long[] values = steps.apply(sample);
            for (int i = 0; i < COLUMNS; i++) {
                writeVarint(out, values[i] - previous[i]);
            }
            previous = values;
        }
        return out.toByteArray();
    }

    static List<Sample> decode(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        int number = in.get();
        Format format = Stream.of(WIRE, FINE)
                .filter(each -> each.number() == number)
                .findFirst()
                .orElseThrow(() ->
                        new IllegalStateException("These samples have format " + number + ", from a newer Cellbench"));
        List<Sample> samples = new ArrayList<>();
        long[] steps = new long[COLUMNS];
        double[] values = new double[COLUMNS];
        while (in.hasRemaining()) {
            for (int i = 0; i < COLUMNS; i++) {
                steps[i] += readVarint(in);
                values[i] = steps[i] / format.stepsPerUnit().get(i);
            }
            boolean measured = steps[TEMPERATURE] != format.noTemperature();
            samples.add(new Sample(values[0], values[1], values[2], measured ? values[TEMPERATURE] : Double.NaN));
        }
        return samples;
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
