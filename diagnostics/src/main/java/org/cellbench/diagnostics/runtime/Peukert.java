package org.cellbench.diagnostics.runtime;

import java.util.List;
import java.util.Optional;
import org.hipparchus.stat.regression.SimpleRegression;

/** Peukert's law, Iⁿ t = k, fitted to whole discharges. {@code hoursAtOneAmp} is k. */
public record Peukert(double exponent, double hoursAtOneAmp) {
    /** Empty with only one curve. */
    static Optional<Peukert> of(List<ReferenceCurve> curves, double cutoffVolts) {
        SimpleRegression line = new SimpleRegression();
        curves.forEach(
                curve -> line.addData(Math.log(curve.amps()), Math.log(curve.ahOutAt(cutoffVolts) / curve.amps())));
        return Double.isFinite(line.getSlope())
                ? Optional.of(new Peukert(-line.getSlope(), Math.exp(line.getIntercept())))
                : Optional.empty();
    }

    /** Under 1, a battery would give more the harder it is drawn on: the curves differ in age, charge or temperature. */
    public boolean isUnphysical() {
        return exponent < 1;
    }

    double capacityAh(double amps) {
        return hoursAtOneAmp * Math.pow(amps, 1 - exponent);
    }
}
