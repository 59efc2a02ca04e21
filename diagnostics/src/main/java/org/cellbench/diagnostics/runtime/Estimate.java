package org.cellbench.diagnostics.runtime;

import org.jspecify.annotations.Nullable;

/**
 * Minutes left to the cut-off, and what three simpler methods would say.
 *
 * @param volts null for a full battery
 * @param linearMinutes interpolates the minutes between the curves, rather than the charge; null outside them
 * @param coulombMinutes the capacity less what was taken, over the current; null if that is not known
 * @param peukertMinutes likewise with the capacity that Peukert's law gives at this current; null also with one curve
 */
public record Estimate(
        @Nullable Double volts,
        double minutes,
        double ahLeft,
        boolean currentOutsideCurves,
        boolean voltageAboveCurves,
        @Nullable Double linearMinutes,
        @Nullable Double coulombMinutes,
        @Nullable Double peukertMinutes) {

    public boolean extrapolated() {
        return currentOutsideCurves || voltageAboveCurves;
    }
}
