package org.cellbench.service.samples;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;

/**
 * Packs samples into bytes: a format byte, then for each sample the change in time, voltage, current and temperature
 * since the one before, each in {@link Varints}.
 *
 * <p>Format 2 is for imported logs, whose small cells need fine units: µs, µV, nA and thousandths of a degree, with
 * -32768000 for no temperature. Format 1 is only read. It holds one message of a tester, in ms, mV, mA and tenths of a
 * degree, with -32768 for none.
 */
public final class ChunkCodec {
    private static final int COLUMNS = 4;
    private static final int FINE_SAMPLES_PER_CHUNK = 10_000;
    private static final int TEMPERATURE = 3;

    private record Format(int number, List<Double> stepsPerUnit, long noTemperature) {}

    private static final Format WIRE = new Format(1, List.of(1e3, 1e3, 1e3, 10.0), Short.MIN_VALUE);
    private static final Format FINE = new Format(2, List.of(1e6, 1e6, 1e9, 1e3), Short.MIN_VALUE * 1000L);

    private ChunkCodec() {}

    /** Passes on each chunk with its number. Repeated imports are found by their digest, so the size must stay. */
    public static void forEachFineChunk(Curve curve, ObjIntConsumer<byte[]> take) {
        for (int from = 0; from < curve.size(); from += FINE_SAMPLES_PER_CHUNK) {
            take.accept(
                    encodeFinely(curve.samples().subList(from, Math.min(curve.size(), from + FINE_SAMPLES_PER_CHUNK))),
                    from / FINE_SAMPLES_PER_CHUNK);
        }
    }

    static byte[] encodeFinely(List<Sample> samples) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(FINE.number());
        long[] previous = new long[COLUMNS];
        for (Sample each : samples) {
            double[] values = {each.timeS(), each.volts(), each.amps(), each.tempC()};
            for (int i = 0; i < COLUMNS; i++) {
                long steps = Double.isNaN(values[i])
                        ? FINE.noTemperature()
                        : Math.round(values[i] * FINE.stepsPerUnit().get(i));
                Varints.write(out, steps - previous[i]);
                previous[i] = steps;
            }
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
                steps[i] += Varints.read(in);
                values[i] = steps[i] / format.stepsPerUnit().get(i);
            }
            boolean measured = steps[TEMPERATURE] != format.noTemperature();
            samples.add(new Sample(values[0], values[1], values[2], measured ? values[TEMPERATURE] : Double.NaN));
        }
        return samples;
    }
}
