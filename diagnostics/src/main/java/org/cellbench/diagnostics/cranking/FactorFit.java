package org.cellbench.diagnostics.cranking;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The factor k that brings CCA estimates nearest to a trusted tester's readings. Errors grow with the battery, so it is
 * the geometric mean of the ratios, and the scatter is relative.
 *
 * @param scatterShare the standard deviation that is left
 * @param worstShare the largest miss that is left
 */
public record FactorFit(double k, double scatterShare, double worstShare, int readings) {
    public static final int FEWEST_READINGS = 5;

    /** {@code unscaledAmps} is the estimate with k = 1. Both are SAE amps, and above zero. */
    public record Pair(double unscaledAmps, double referenceAmps) {
        public double missShare(double k) {
            return k * unscaledAmps / referenceAmps - 1;
        }
    }

    /** Empty with too few to show a scatter. */
    public static Optional<FactorFit> of(List<Pair> pairs) {
        if (pairs.size() < FEWEST_READINGS) {
            return Optional.empty();
        }
        double k = Math.exp(pairs.stream()
                .mapToDouble(pair -> Math.log(pair.referenceAmps() / pair.unscaledAmps()))
                .average()
                .orElseThrow());
        double[] misses = pairs.stream().mapToDouble(pair -> pair.missShare(k)).toArray();
        return Optional.of(new FactorFit(
                k,
                Math.sqrt(Arrays.stream(misses).map(miss -> miss * miss).sum() / (misses.length - 1)),
                Arrays.stream(misses).map(Math::abs).max().orElseThrow(),
                misses.length));
    }
}
