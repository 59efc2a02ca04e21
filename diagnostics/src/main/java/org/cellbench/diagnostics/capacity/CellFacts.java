package org.cellbench.diagnostics.capacity;

import org.cellbench.diagnostics.Chemistry;

/**
 * What a capacity test assumes of a chemistry.
 *
 * @param ratedHours of the discharge that a rating is usually stated for
 * @param fullVolts a cell that rests at this or more counts as full
 */
record CellFacts(double ratedHours, double leastExponent, double mostExponent, double fullVolts, double highestVolts) {
    static CellFacts of(Chemistry chemistry) {
        return switch (chemistry) {
            case FLOODED, EFB -> new CellFacts(20, 1.1, 1.3, 12.57 / 6, 2.5);
            case AGM, GEL -> new CellFacts(20, 1.05, 1.25, 12.75 / 6, 2.5);
            case LI_ION -> new CellFacts(5, 1, 1.05, 4.1, 4.5);
            case LIFEPO4 -> new CellFacts(5, 1, 1.05, 3.35, 3.8);
            case NIMH, NICD -> new CellFacts(5, 1, 1.15, 1.35, 1.65);
        };
    }

    double exponent() {
        return (leastExponent + mostExponent) / 2;
    }
}
