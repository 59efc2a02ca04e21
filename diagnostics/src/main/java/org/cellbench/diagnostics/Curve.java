package org.cellbench.diagnostics;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.RandomAccess;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A run's samples in order of time, whatever order they came in. Held as columns, since there may be millions. */
public final class Curve {
    private final double[] timesS;
    private final double[] volts;
    private final double[] amps;
    private final double[] tempsC;
    private final boolean timeRanBackUnderLoad;

    public Curve(List<Sample> samples) {
        this(columnsOf(samples));
    }

    /** Takes the columns over; they are not to be used afterwards. */
    public Curve(SampleColumns columns) {
        timeRanBackUnderLoad = columns.timeRunsBackUnderLoad();
        columns.sortByTime();
        double[][] taken = columns.release();
        timesS = taken[0];
        volts = taken[1];
        amps = taken[2];
        tempsC = taken[3];
    }

    private static SampleColumns columnsOf(List<Sample> samples) {
        SampleColumns columns = new SampleColumns();
        samples.forEach(columns::add);
        return columns;
    }

    /** In the order that the samples came in. It shows a faulty clock only if that was the order they were taken in. */
    public boolean timeRanBackUnderLoad() {
        return timeRanBackUnderLoad;
    }

    public int size() {
        return timesS.length;
    }

    public double timeS(int index) {
        return timesS[index];
    }

    public double volts(int index) {
        return volts[index];
    }

    public double amps(int index) {
        return amps[index];
    }

    /** NaN where none was measured. */
    public double tempC(int index) {
        return tempsC[index];
    }

    /** The time since the sample before. */
    public double stepS(int index) {
        return timesS[index] - timesS[index - 1];
    }

    /** The first sample at or after that time; {@link #size} if there is none. */
    public int indexAt(double timeS) {
        int low = 0;
        int high = size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (timesS[middle] < timeS) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    public List<Sample> samples() {
        return new SampleView();
    }

    /** From sample {@code from} up to, but without, sample {@code to}. */
    public Curve slice(int from, int to) {
        return new Curve(samples().subList(from, to));
    }

    public double durationS() {
        return size() == 0 ? 0 : timesS[size() - 1] - timesS[0];
    }

    /** The largest current in either direction, as a magnitude. */
    public double peakAmps() {
        return Arrays.stream(amps).map(Math::abs).max().orElse(0);
    }

    /** At most {@code maxSamples} real samples for drawing; the extremes of each stretch are kept, so dips show. */
    public Curve thinned(int maxSamples) {
        if (size() <= maxSamples) {
            return this;
        }
        List<Sample> samples = samples();
        int keptPerStretch = 4;
        int stretches = (maxSamples - 2) / keptPerStretch;
        int stretch = (size() + stretches - 1) / stretches;
        Set<Sample> kept = new LinkedHashSet<>(List.of(samples.get(0), samples.get(size() - 1)));
        for (int from = 0; from < size(); from += stretch) {
            List<Sample> part = samples.subList(from, Math.min(from + stretch, size()));
            for (var order :
                    List.of(Comparator.comparingDouble(Sample::volts), Comparator.comparingDouble(Sample::amps))) {
                kept.add(Collections.min(part, order));
                kept.add(Collections.max(part, order));
            }
        }
        return new Curve(List.copyOf(kept));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Curve curve && samples().equals(curve.samples());
    }

    @Override
    public int hashCode() {
        return samples().hashCode();
    }

    @Override
    public String toString() {
        return size() + " samples, from " + samples().stream().limit(5).toList();
    }

    private final class SampleView extends AbstractList<Sample> implements RandomAccess {
        @Override
        public Sample get(int index) {
            return new Sample(timesS[index], volts[index], amps[index], tempsC[index]);
        }

        @Override
        public int size() {
            return timesS.length;
        }
    }
}
