package org.cellbench.diagnostics.cranking;

/**
 * The figures read off a valid load test.
 *
 * @param loadVolts at 15 s, still under load
 * @param loadAmps at 15 s, as a magnitude
 * @param r0Measured whether R0 comes from the step as the load opened; if not, it is half of sag / current
 */
public record LoadFigures(double loadVolts, double loadAmps, double r0Ohms, boolean r0Measured) {}
