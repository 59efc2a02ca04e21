package org.cellbench.diagnostics;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Samples while they are gathered and mended, before they become a {@link Curve}. */
public final class SampleColumns {
    private static final int TIME = 0;
    private static final int VOLTS = 1;
    private static final int AMPS = 2;
    private static final int TEMPERATURE = 3;
    private static final double SMALLEST_LOAD_AMPS = 2;

    private final double[][] columns;
    private int size;

    public SampleColumns() {
        this(64);
    }

    /** It still grows if more samples come. */
    public SampleColumns(int expectedSamples) {
        columns = new double[4][expectedSamples];
    }

    public void add(Sample sample) {
        add(sample.timeS(), sample.volts(), sample.amps(), sample.tempC());
    }

    public void add(double timeS, double volts, double amps, double tempC) {
        if (size == columns[TIME].length) {
            resize(size + size / 2 + 1);
        }
        columns[TIME][size] = timeS;
        columns[VOLTS][size] = volts;
        columns[AMPS][size] = amps;
        columns[TEMPERATURE][size++] = tempC;
    }

    public int size() {
        return size;
    }

    public double timeS(int index) {
        return columns[TIME][index];
    }

    public double volts(int index) {
        return columns[VOLTS][index];
    }

    public double amps(int index) {
        return columns[AMPS][index];
    }

    public void setTimeS(int index, double timeS) {
        columns[TIME][index] = timeS;
    }

    public void setAmps(int index, double amps) {
        // Adding zero turns -0 into 0.
        columns[AMPS][index] = amps + 0.0;
    }

    public void remove(BitSet indexes) {
        if (!indexes.isEmpty()) {
            reorder(IntStream.range(0, size).filter(i -> !indexes.get(i)).toArray());
        }
    }

    public void reverse() {
        reorder(IntStream.range(0, size).map(i -> size - 1 - i).toArray());
    }

    /** Whether a loaded sample is dated before one that came earlier, or any sample before a loaded one. */
    boolean timeRunsBackUnderLoad() {
        double latestS = Double.NEGATIVE_INFINITY;
        double latestLoadedS = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < size; i++) {
            boolean loaded = amps(i) <= -SMALLEST_LOAD_AMPS;
            if (timeS(i) < (loaded ? latestS : latestLoadedS)) {
                return true;
            }
            latestS = Math.max(latestS, timeS(i));
            latestLoadedS = loaded ? timeS(i) : latestLoadedS;
        }
        return false;
    }

    /** Samples of equal time keep their order. */
    public void sortByTime() {
        int inOrder = 1;
        while (inOrder < size && timeS(inOrder) >= timeS(inOrder - 1)) {
            inOrder++;
        }
        if (inOrder >= size) {
            return;
        }
        // Each key is a time's rank and then its index, which sorts millions without boxing them.
        double[] sorted = Arrays.copyOf(columns[TIME], size);
        Arrays.sort(sorted);
        reorder(IntStream.range(0, size)
                .mapToLong(i -> (long) Arrays.binarySearch(sorted, timeS(i)) << Integer.SIZE | i)
                .sorted()
                .mapToInt(key -> (int) key)
                .toArray());
    }

    double[][] release() {
        if (size != columns[TIME].length) {
            resize(size);
        }
        return columns;
    }

    private void reorder(int[] sources) {
        Arrays.setAll(
                columns,
                c -> Arrays.stream(sources).mapToDouble(i -> columns[c][i]).toArray());
        size = sources.length;
    }

    private void resize(int capacity) {
        Arrays.setAll(columns, c -> Arrays.copyOf(columns[c], capacity));
    }
}
