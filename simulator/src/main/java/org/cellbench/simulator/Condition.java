package org.cellbench.simulator;

import org.cellbench.diagnostics.Chemistry;

/** The states of health that the model has ready. */
public enum Condition {
    HEALTHY(1.0, 1.0),
    AGED(0.95, 2.0),
    FLAT(0.15, 1.0),
    DEEPLY_DISCHARGED(-0.075, 1.0),
    SHORTED_CELL(1.0, 1.3),
    LOOSE_CLAMP(1.0, 1.0);

    private final double stateOfCharge;
    private final double wear;

    Condition(double stateOfCharge, double wear) {
        this.stateOfCharge = stateOfCharge;
        this.wear = wear;
    }

    /** A battery in this condition, at 25 °C. */
    public BatterySpec battery(Chemistry chemistry, double ratedAh, double ratedCca) {
        return new BatterySpec(
                chemistry, 6, ratedAh, ratedCca, stateOfCharge, 25, wear, this == SHORTED_CELL, this == LOOSE_CLAMP);
    }
}
