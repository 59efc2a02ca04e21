package org.cellbench.diagnostics.capacity;

import org.cellbench.diagnostics.cranking.Rating;

/** Shares of the rated capacity. */
public record CapacityLimits(double replaceShare, double goodShare) {
    public static final CapacityLimits STATIONARY = new CapacityLimits(0.8, 0.9);
    public static final CapacityLimits STARTER = new CapacityLimits(0.5, 0.6);

    /** The built-in ones. */
    public static CapacityLimits of(Rating rating) {
        return isStarter(rating) ? STARTER : STATIONARY;
    }

    /** A lead-acid battery with a rated CCA is taken to start an engine, which needs little of its capacity. */
    public static boolean isStarter(Rating rating) {
        return rating.ratedCca() != null && rating.chemistry().isLeadAcid();
    }
}
