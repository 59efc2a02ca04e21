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
        int[] samples = IntStream.range(curve.indexAt(part.startS()), curve.size())
                .takeWhile(i -> curve.timeS(i) - part.startS() <= part.durationS())
                .filter(i -> curve.amps(i) < 0)
                .toArray();
        double[] takenAh = new double[samples.length];
        for (int i = 1; i < samples.length; i++) {
            takenAh[i] = takenAh[i - 1] + Segments.ah(curve, samples[i]);
        }
        if (samples.length < 2 || takenAh[samples.length - 1] == 0) {
            return ofProfile(part);
        }
        return new Descent(
                Arrays.stream(takenAh)
                        .map(ah -> ah / takenAh[samples.length - 1])
                        .toArray(),
                Arrays.stream(samples).mapToDouble(curve::volts).toArray(),
                Arrays.stream(samples).mapToDouble(i -> -curve.amps(i)).toArray());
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
