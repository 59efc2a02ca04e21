package org.cellbench.diagnostics.capacity;

import org.cellbench.diagnostics.cranking.Rating;

/** Shares of the rated capacity. */
public record CapacityLimits(double replaceShare, double goodShare) {
    private static final CapacityLimits STATIONARY = new CapacityLimits(0.8, 0.9);
    private static final CapacityLimits STARTER = new CapacityLimits(0.5, 0.6);

    /** A lead-acid battery with a rated CCA is taken to start an engine, which needs little of its capacity. */
    public static CapacityLimits of(Rating rating) {
        return rating.ratedCca() != null && rating.chemistry().isLeadAcid() ? STARTER : STATIONARY;
    }

    boolean isStarter() {
        return equals(STARTER);
    }
}
