package org.cellbench.simulator;

import org.cellbench.diagnostics.Chemistry;
import org.cellbench.protocol.Params;

/**
 * A battery to simulate.
 *
 * @param ratedCca in SAE amps; sets the resistance of a new lead-acid battery of several cells
 * @param stateOfCharge from 0 to 1; a little under 0 is deeply discharged
 * @param wear resistance as a multiple of new; its CCA falls by about the same factor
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

    /** As new, at 25 °C. */
    public static BatterySpec sound(Chemistry chemistry, int cells, double ratedAh, double stateOfCharge) {
        return new BatterySpec(
                chemistry, cells, ratedAh, Math.rint(usualCca(ratedAh)), stateOfCharge, 25, 1, false, false);
    }

    /** What its record would tell a tester. */
    public Params params() {
        return Params.NONE.withBattery(chemistry.code(), cells, ratedAh);
    }

    /** The same with its rated CCA, by which a tester chooses its load. */
    public Params ratedParams() {
        return params().with(Params.RATED_CCA, Math.round(ratedCca));
    }

    BatterySpec withRatedCca(double amps) {
        return new BatterySpec(chemistry, cells, ratedAh, amps, stateOfCharge, tempC, wear, shortedCell, looseClamp);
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
