package org.cellbench.simulator;

import org.cellbench.diagnostics.Chemistry;

/**
 * A lead-acid battery to simulate.
 *
 * @param ratedCca in SAE amps; sets the resistance when new
 * @param stateOfCharge from 0 to 1
 * @param wear resistance as a multiple of new
 */
public record BatterySpec(
        Chemistry chemistry,
        int cells,
        double ratedAh,
        double ratedCca,
        double stateOfCharge,
        double tempC,
        double wear,
        boolean shortedCell,
        boolean looseClamp) {

    /** A starter battery's usual rating, for when none is given: 500 A at 60 Ah, falling per Ah with size. */
    public static double usualCca(double ratedAh) {
        return 500 * Math.pow(ratedAh / 60, 0.7);
    }

    public BatterySpec withCells(int count) {
        return new BatterySpec(
                chemistry, count, ratedAh, ratedCca, stateOfCharge, tempC, wear, shortedCell, looseClamp);
    }

    public BatterySpec withState(double newStateOfCharge, double newTempC, double newWear) {
        return new BatterySpec(
                chemistry, cells, ratedAh, ratedCca, newStateOfCharge, newTempC, newWear, shortedCell, looseClamp);
    }
}
