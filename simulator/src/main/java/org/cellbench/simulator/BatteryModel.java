package org.cellbench.simulator;

import java.util.Random;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.LookupTable;

/**
 * A Thevenin battery (open-circuit voltage, R0 and one RC pair) behind clamps, feeding load resistors. The values are
 * plausible, and fitted to no measurement.
 */
final class BatteryModel {
    private static final double LOAD_RESISTOR_OHMS = 0.165;
    private static final double CABLE_OHMS = 0.005;
    private static final int TABLE_CELLS = 6;
    private static final double[] STATES_OF_CHARGE = {0, 0.25, 0.5, 0.75, 1};
    private static final LookupTable VENTED_VOLTS =
            new LookupTable(STATES_OF_CHARGE, new double[] {11.89, 12.06, 12.24, 12.45, 12.65});
    private static final LookupTable SEALED_VOLTS =
            new LookupTable(STATES_OF_CHARGE, new double[] {11.80, 12.00, 12.30, 12.60, 12.85});
    /** 5.5 mΩ for a new 500 A battery; R1 is as large. */
    private static final double R0_OHMS_TIMES_CCA = 2.75;

    private static final double TIME_CONSTANT_S = 4;
    private static final double RESISTANCE_RISE_PER_DEGREE_COLDER = 0.007;
    private static final double RESISTANCE_RISE_WHEN_EMPTY = 0.6;
    private static final double CLAMP_SLIPS_PER_S = 2;
    private static final double WORST_CLAMP_OHMS = 0.03;

    /** What the tester's sensors are wired to. Positive current charges. */
    record Terminals(double volts, double amps, double tempC) {}

    private final BatterySpec spec;
    private final Random random;
    private double stateOfCharge;
    private double rcVolts;
    private double clampOhms;

    BatteryModel(BatterySpec spec, Random random) {
        this.spec = spec;
        this.random = random;
        this.stateOfCharge = spec.stateOfCharge();
    }

    Terminals advance(int closedResistors, double seconds) {
        double r0Ohms = resistanceOhms();
        double amps = 0;
        if (closedResistors > 0) {
            if (spec.looseClamp() && random.nextDouble() < CLAMP_SLIPS_PER_S * seconds) {
                clampOhms = WORST_CLAMP_OHMS * Math.pow(random.nextDouble(), 2);
            }
            amps = (openCircuitVolts() - rcVolts)
                    / (r0Ohms + clampOhms + CABLE_OHMS + LOAD_RESISTOR_OHMS / closedResistors);
        }
        rcVolts += (amps * r0Ohms - rcVolts) * -Math.expm1(-seconds / TIME_CONSTANT_S);
        stateOfCharge = Math.max(0, stateOfCharge - amps * seconds / 3600 / spec.ratedAh());
        return new Terminals(openCircuitVolts() - rcVolts - amps * (r0Ohms + clampOhms), -amps, spec.tempC());
    }

    private double openCircuitVolts() {
        boolean sealed = spec.chemistry() == Chemistry.AGM || spec.chemistry() == Chemistry.GEL;
        int liveCells = spec.cells() - (spec.shortedCell() ? 1 : 0);
        return (sealed ? SEALED_VOLTS : VENTED_VOLTS).at(stateOfCharge) * liveCells / TABLE_CELLS;
    }

    private double resistanceOhms() {
        double whenNew = R0_OHMS_TIMES_CCA / spec.ratedCca() * spec.cells() / TABLE_CELLS;
        return whenNew
                * spec.wear()
                * Math.exp(RESISTANCE_RISE_PER_DEGREE_COLDER * (25 - spec.tempC()))
                * (1 + RESISTANCE_RISE_WHEN_EMPTY * Math.pow(1 - stateOfCharge, 2));
    }
}
