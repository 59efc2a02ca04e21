package org.cellbench.diagnostics.capacity;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.segments.Segment;
import org.cellbench.diagnostics.segments.Segments;

/** The voltage of one stretch of discharge, by the share of its charge that had been taken. */
final class Descent {
    /** Fewer samples in a row than this may be a glitch of the logger. */
    private static final int SAMPLES_THAT_COUNT = 3;

    private static final double LAST_SHARE = 0.05;

    private final double[] shares;
    private final double[] volts;
    private final double[] amps;

    private Descent(double[] shares, double[] volts, double[] amps) {
        this.shares = shares;
        this.volts = volts;
        this.amps = amps;
    }

    static Descent of(Segment part, Curve curve) {
        int from = curve.indexAt(part.startS());
        double[] takenAh = new double[Math.max(0, curve.indexAt(part.endS() + 1) - from)];
        double[] volts = new double[takenAh.length];
        double[] amps = new double[takenAh.length];
        int count = 0;
        for (int i = from; i < from + takenAh.length && curve.timeS(i) - part.startS() <= part.durationS(); i++) {
            if (curve.amps(i) < 0) {
                takenAh[count] = count == 0 ? 0 : takenAh[count - 1] + Segments.ah(curve, i);
                volts[count] = curve.volts(i);
                amps[count++] = -curve.amps(i);
            }
        }
        if (count < 2 || takenAh[count - 1] == 0) {
            return ofProfile(part);
        }
        double[] shares = new double[count];
        for (int i = 0; i < count; i++) {
            shares[i] = takenAh[i] / takenAh[count - 1];
        }
        return new Descent(shares, Arrays.copyOf(volts, count), Arrays.copyOf(amps, count));
    }

    /** Coarser, for when the samples are not at hand. */
    static Descent ofProfile(Segment part) {
        List<Double> profile = part.profileV().isEmpty() ? List.of(part.startV(), part.endV()) : part.profileV();
        return new Descent(
                IntStream.range(0, profile.size())
                        .mapToDouble(i -> i / (profile.size() - 1.0))
                        .toArray(),
                profile.stream().mapToDouble(Double::doubleValue).toArray(),
                profile.stream().mapToDouble(unused -> part.meanA()).toArray());
    }

    /** Where it first fell under that voltage and stayed there. A dip under more than {@code mostAmps} is a surge's. */
    OptionalDouble shareDownTo(double endVolts, double mostAmps) {
        for (int i = 0; i < volts.length; i++) {
            if (volts[i] < endVolts && staysUnder(i, endVolts, mostAmps)) {
                if (i == 0 || volts[i - 1] < endVolts) {
                    return OptionalDouble.of(shares[i]);
                }
                double partOfStep = (volts[i - 1] - endVolts) / (volts[i - 1] - volts[i]);
                return OptionalDouble.of(shares[i - 1] + partOfStep * (shares[i] - shares[i - 1]));
            }
        }
        return OptionalDouble.empty();
    }

    private boolean staysUnder(int from, double endVolts, double mostAmps) {
        return IntStream.range(from, Math.min(volts.length, from + SAMPLES_THAT_COUNT))
                .allMatch(i -> volts[i] < endVolts && amps[i] <= mostAmps);
    }

    /** The most that it could have given while falling this much further, since a discharge only steepens. */
    double shareInFurther(double fallVolts) {
        int last = volts.length - 1;
        int from = last;
        while (from > 0 && shares[from] > 1 - LAST_SHARE) {
            from--;
        }
        double fallenVolts = volts[from] - volts[last];
        return fallenVolts > 0 ? Math.min(LAST_SHARE, fallVolts / fallenVolts * (1 - shares[from])) : LAST_SHARE;
    }
}
