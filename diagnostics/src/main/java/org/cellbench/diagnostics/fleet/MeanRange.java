package org.cellbench.diagnostics.fleet;

import java.util.Optional;
import org.hipparchus.distribution.continuous.TDistribution;

/** The mean of a few batteries' figures, and half the width of its 90 % confidence interval. */
public record MeanRange(double mean, double margin) {
    public static final int FEWEST = 3;

    /** Empty with too few to say. */
    public static Optional<MeanRange> of(long count, double mean, double standardDeviation) {
        return count < FEWEST
                ? Optional.empty()
                : Optional.of(new MeanRange(
                        mean,
                        new TDistribution(count - 1.0).inverseCumulativeProbability(0.95)
                                * standardDeviation
                                / Math.sqrt((double) count)));
    }
}
