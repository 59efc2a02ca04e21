package org.cellbench.diagnostics.cranking;

import org.jspecify.annotations.Nullable;

/**
 * The figures read off a valid load test.
 *
 * @param loadVolts at 15 s, still under load; a shorter load is extended to then
 * @param loadAmps at 15 s, as a magnitude
 * @param r0Measured whether R0 comes from the step as the load opened; if not, it is half of sag / current
 * @param secondLevelAmps the lighter current that ended the load; null if there was none
 */
public record LoadFigures(
        double loadVolts,
        double loadAmps,
        double r0Ohms,
        boolean r0Measured,
        @Nullable Double secondLevelAmps) {
    public LoadFigures(double loadVolts, double loadAmps, double r0Ohms, boolean r0Measured) {
        this(loadVolts, loadAmps, r0Ohms, r0Measured, null);
    }
}
