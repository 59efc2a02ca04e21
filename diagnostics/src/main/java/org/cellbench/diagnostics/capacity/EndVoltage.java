package org.cellbench.diagnostics.capacity;

import org.cellbench.diagnostics.cranking.Rating;

/** Where a battery's rated discharge ends. All three are the same if its record says; else they span the usual labels. */
record EndVoltage(double lowestVolts, double usualVolts, double highestVolts) {
    private static final double HIGHEST_STATIONARY_VOLTS_PER_CELL = 1.8;
    /** Lead-acid that is rated for so short a time is also rated to a lower voltage. */
    private static final double HIGH_RATE_HOURS = 3;

    static EndVoltage of(Rating rating, RatedDischarge rated) {
        double usual = rated.endVoltsPerCell();
        int cells = rating.cells();
        if (rating.endVoltsPerCell() != null || rated.inReserveMinutes()) {
            return new EndVoltage(usual * cells, usual * cells, usual * cells);
        }
        double lowest = switch (rating.chemistry()) {
            case FLOODED, EFB, AGM, GEL -> rated.hours() <= HIGH_RATE_HOURS ? 1.6 : usual;
            case LI_ION -> 2.5;
            case LIFEPO4 -> 2.0;
            case NIMH, NICD -> 0.9;
        };
        double highest = RatedDischarge.mayBeStationary(rating) ? HIGHEST_STATIONARY_VOLTS_PER_CELL : usual;
        return new EndVoltage(lowest * cells, usual * cells, highest * cells);
    }
}
