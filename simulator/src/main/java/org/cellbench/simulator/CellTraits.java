package org.cellbench.simulator;

import java.util.stream.DoubleStream;
import org.cellbench.diagnostics.LookupTable;

/**
 * One cell of a chemistry, as a Thevenin circuit. The values are plausible, and fitted to no measurement.
 *
 * @param openVolts by state of charge; it runs on below 0 and above 1, for the knees at the ends
 * @param exchangeAmps above this discharge, the electrodes' sag grows only with the logarithm of the current; infinite
 *     where that sag is left out
 */
record CellTraits(LookupTable openVolts, double r0Ohms, double r1Ohms, double timeConstantS, double exchangeAmps) {
    /** What the electrodes of a lead-acid cell add each time a heavy current grows by a factor of e. */
    private static final double ELECTRODE_VOLTS = 0.26 / 6;

    private static final double RESTING_ELECTRODE_TIME_CONSTANT_S = 0.5;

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

    /** A battery is as good as its rating if this share of its CCA takes it to 1.6 V a cell in 15 s. */
    private static final double REJECT_AMPS_PER_CCA = 1 / 1.4;

    private static final double REJECT_VOLTS = 1.6;
    private static final double EXCHANGE_SHARE_OF_REJECT_AMPS = 0.03;
    /** At that current: the sag of R1, and what the open voltage loses meanwhile. */
    private static final double SLOW_VOLTS = 0.25 / 6;

    private static final double SPENT_VOLTS = 0.08 / 6;

    CellTraits(LookupTable openVolts, double r0Ohms, double r1Ohms, double timeConstantS) {
        this(openVolts, r0Ohms, r1Ohms, timeConstantS, Double.POSITIVE_INFINITY);
    }

    /**
     * The electrodes' sag after so long at a discharge of this magnitude. They follow the Butler-Volmer law behind a
     * capacitance, so they settle the faster, the heavier the current.
     */
    double electrodeVoltsAfter(double volts, double amps, double seconds) {
        double settledVolts = electrodeVoltsAt(amps / exchangeAmps);
        double reacting = Math.sinh(volts / ELECTRODE_VOLTS);
        double slope = Math.hypot(reacting, 1);
        double changeVolts = ELECTRODE_VOLTS
                * (amps / exchangeAmps - reacting)
                / slope
                * -Math.expm1(-seconds * slope / RESTING_ELECTRODE_TIME_CONSTANT_S);
        return Math.abs(changeVolts) < Math.abs(settledVolts - volts) ? volts + changeVolts : settledVolts;
    }

    private static double electrodeVoltsAt(double timesExchangeAmps) {
        return ELECTRODE_VOLTS * Math.log(timesExchangeAmps + Math.hypot(timesExchangeAmps, 1));
    }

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
        if (spec.cells() == 1) {
            return new CellTraits(openVolts, 0.4 / spec.ratedAh(), 0.9 / spec.ratedAh(), 0.72);
        }
        double amps = REJECT_AMPS_PER_CCA * spec.ratedCca();
        double ohmicVolts = openVolts.at(1)
                - REJECT_VOLTS
                - electrodeVoltsAt(1 / EXCHANGE_SHARE_OF_REJECT_AMPS)
                - SLOW_VOLTS
                - SPENT_VOLTS;
        return new CellTraits(openVolts, ohmicVolts / amps, SLOW_VOLTS / amps, 4, EXCHANGE_SHARE_OF_REJECT_AMPS * amps);
    }

    private static LookupTable leadAcid(double empty, double quarter, double half, double threeQuarters, double full) {
        return new LookupTable(
                new double[] {-0.15, -0.1, -0.05, 0, 0.25, 0.5, 0.75, 1},
                DoubleStream.of(6, 9, 10.9, empty, quarter, half, threeQuarters, full)
                        .map(volts -> volts / 6)
                        .toArray());
    }
}
