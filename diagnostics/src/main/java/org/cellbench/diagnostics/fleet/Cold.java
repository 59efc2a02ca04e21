package org.cellbench.diagnostics.fleet;

import org.cellbench.diagnostics.cranking.TradeTables;

/**
 * How a battery's cranking current changes with its temperature. The trade's reject voltages say how much further a sound
 * battery sags when cold, and the current that it can give is taken to fall by the same ratio.
 */
public final class Cold {
    /** CCA is rated here, and the trade's table ends here. */
    public static final double RATED_AT_C = -18;

    public static final double COLDEST_C = -40;
    public static final double WARMEST_C = 20;

    private static final double FREEZING_C = 0;

    private Cold() {}

    /** The current at this temperature, as a multiple of the CCA. Below the table, its slope from 0 °C goes on. */
    public static double gain(double tempC) {
        double ratedSag = TradeTables.allowedSagVolts(RATED_AT_C);
        double sagPerDegree = (ratedSag - TradeTables.allowedSagVolts(FREEZING_C)) / (FREEZING_C - RATED_AT_C);
        return ratedSag / (TradeTables.allowedSagVolts(tempC) + sagPerDegree * Math.max(0, RATED_AT_C - tempC));
    }
}
