package org.cellbench.diagnostics;

import org.jspecify.annotations.Nullable;

/** One reading. {@code tempC} is NaN where no temperature was measured. */
public record Sample(double timeS, double volts, double amps, double tempC) {
    public static Sample fromWireUnits(long timeMs, int millivolts, int milliamps, @Nullable Integer tempDc) {
        return new Sample(
                timeMs / 1000.0, millivolts / 1000.0, milliamps / 1000.0, tempDc == null ? Double.NaN : tempDc / 10.0);
    }

    public boolean hasTemperature() {
        return !Double.isNaN(tempC);
    }
}
