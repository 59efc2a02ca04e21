package org.cellbench.diagnostics;

import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Figures that an odd value does not move. */
public final class Statistics {
    private static final int LOOKED_AT = 2_001;

    private Statistics() {}

    /** NaN of nothing. */
    public static double median(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        return sorted.length == 0 ? Double.NaN : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    /** The median of values taken evenly from index {@code from} up to {@code to}, at a cost that does not grow. */
    public static double typical(int from, int to, IntToDoubleFunction value) {
        int stride = ((to - from) / LOOKED_AT) | 1;
        return median(IntStream.iterate(from, i -> i < to, i -> i + stride).mapToDouble(value));
    }
}
