package org.cellbench.simulator;

import java.util.stream.DoubleStream;
import org.cellbench.diagnostics.LookupTable;

/**
 * One cell of a chemistry, as a Thevenin circuit. The values are plausible, and fitted to no measurement.
 *
 * @param openVolts by state of charge; it runs on below 0 and above 1, for the knees at the ends
 */
record CellTraits(LookupTable openVolts, double r0Ohms, double r1Ohms, double timeConstantS) {
    private static final LookupTable VENTED = leadAcid(11.89, 12.06, 12.24, 12.45, 12.65);
    private static final LookupTable SEALED = leadAcid(11.80, 12.00, 12.30, 12.60, 12.85);
    private static final LookupTable LI_ION = new LookupTable(
            new double[] {-0.03, 0, 0.05, 0.2, 0.5, 0.73, 0.9, 1, 1.1},
            new double[] {2.2, 3.0, 3.45, 3.65, 3.78, 3.96, 4.10, 4.2, 4.5});
    private static final LookupTable LIFEPO4 = new LookupTable(
            new double[] {-0.03, 0, 0.05, 0.1, 0.3, 0.7, 0.95, 1, 1.02},
            new double[] {2.0, 2.5, 3.1, 3.2, 3.27, 3.32, 3.36, 3.55, 3.9});
    private static final LookupTable NICKEL = new LookupTable(
            new double[] {-0.03, 0, 0.05, 0.2, 0.8, 0.95, 1}, new double[] {0.8, 1.0, 1.18, 1.24, 1.33, 1.40, 1.45});

    /** 5.5 mΩ for six new cells of 500 A; R1 is as large. */
    private static final double STARTER_OHMS_TIMES_CCA = 2.75 / 6;

    static CellTraits of(BatterySpec spec) {
        double ah = spec.ratedAh();
        return switch (spec.chemistry()) {
            case FLOODED, EFB -> leadAcid(VENTED, spec);
            case AGM, GEL -> leadAcid(SEALED, spec);
            case LI_ION -> new CellTraits(LI_ION, 0.15 / ah, 0.2 / ah, 15);
            case LIFEPO4 -> new CellTraits(LIFEPO4, 0.06 / ah, 0.06 / ah, 10);
            case NIMH, NICD -> new CellTraits(NICKEL, 0.08 / ah, 0.05 / ah, 8);
        };
    }

    /** A lone cell is a stationary one: 1.6 mΩ, 3.6 mΩ and 200 F at 250 Ah. */
    private static CellTraits leadAcid(LookupTable openVolts, BatterySpec spec) {
        double starterOhms = STARTER_OHMS_TIMES_CCA / spec.ratedCca();
        return spec.cells() == 1
                ? new CellTraits(openVolts, 0.4 / spec.ratedAh(), 0.9 / spec.ratedAh(), 0.72)
                : new CellTraits(openVolts, starterOhms, starterOhms, 4);
    }

    private static LookupTable leadAcid(double empty, double quarter, double half, double threeQuarters, double full) {
        return new LookupTable(
                new double[] {-0.15, -0.1, -0.05, 0, 0.25, 0.5, 0.75, 1},
                DoubleStream.of(6, 9, 10.9, empty, quarter, half, threeQuarters, full)
                        .map(volts -> volts / 6)
                        .toArray());
    }
}
