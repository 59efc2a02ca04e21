package org.cellbench.diagnostics.capacity;

import org.cellbench.diagnostics.cranking.Rating;

/** Shares of the rated capacity. */
public record CapacityLimits(double replaceShare, double goodShare) {
    public static final CapacityLimits STATIONARY = new CapacityLimits(0.8, 0.9);
    public static final CapacityLimits STARTER = new CapacityLimits(0.5, 0.6);

    /** So that a share exactly on a limit is on it, in binary too. */
    private static final double ROUNDING = 1e-9;

    /** The built-in ones. */
    public static CapacityLimits of(Rating rating) {
        return isStarter(rating) ? STARTER : STATIONARY;
    }

    /**
     * A lead-acid battery with a rated CCA, or with reserve minutes in place of Ah, is taken to start an engine, which
     * needs little of its capacity.
     */
    public static boolean isStarter(Rating rating) {
        return rating.chemistry().isLeadAcid()
                && (rating.ratedCca() != null || (rating.reserveMinutes() != null && !rating.hasAh()));
    }

    /** Rounded down to a tenth, so that 89.96 % never reads "90 %, under 90 %". */
    public static double percent(double share) {
        return Math.floor((share + ROUNDING) * 1000) / 10;
    }

    boolean passes(double share) {
        return share + ROUNDING >= goodShare;
    }

    boolean condemns(double share) {
        return share + ROUNDING < replaceShare;
    }
}
