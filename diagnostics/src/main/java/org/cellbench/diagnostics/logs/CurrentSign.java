package org.cellbench.diagnostics.logs;

import java.util.List;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;
import org.cellbench.diagnostics.logs.LogOptions.PositiveCurrent;

/** Works out what a log means by positive current: charging raises the voltage, discharging lowers it. */
final class CurrentSign {
    /** How much of the evidence must point one way, on a scale from -1 to 1. */
    private static final double CLEAR_AGREEMENT = 0.5;

    private CurrentSign() {}

    static PositiveCurrent of(Curve curve) throws UnreadableLogException {
        List<Sample> samples = curve.samples();
        double peakAmps = curve.peakAmps();
        if (peakAmps == 0) {
            return PositiveCurrent.CHARGE;
        }
        double agreeing = 0;
        double total = 0;
        double drift = 0;
        for (int i = 1; i < samples.size(); i++) {
            double stepAmps = samples.get(i).amps() - samples.get(i - 1).amps();
            if (Math.abs(stepAmps) > peakAmps / 4) {
                // Two samples to each side, as a logger's voltage may lead or lag its current.
                double response = stepAmps
                        * (samples.get(Math.min(i + 2, samples.size() - 1)).volts()
                                - samples.get(Math.max(i - 3, 0)).volts());
                agreeing += response;
                total += Math.abs(response);
            }
            drift += samples.get(i).amps()
                    * (samples.get(i).volts() - samples.get(i - 1).volts());
        }
        double evidence = total > 0 ? agreeing / total : Math.signum(drift);
        if (Math.abs(evidence) < CLEAR_AGREEMENT) {
            throw new UnreadableLogException(
                    "the voltage does not show whether positive current charges or discharges; give --positive-current charge or discharge");
        }
        return evidence > 0 ? PositiveCurrent.CHARGE : PositiveCurrent.DISCHARGE;
    }
}
