package org.cellbench.diagnostics.cranking;

/** SAE amps, projected from one load. The bounds span two assumptions; they are not a confidence interval. */
public record CcaEstimate(double low, double high) {
    public double estimate() {
        return (low + high) / 2;
    }

    /** Projects the current that would pull the battery down to {@code rejectVolts}; the trade's test draws half the CCA. */
    static CcaEstimate project(double restVolts, LoadFigures load, double rejectVolts, double k) {
        double sagVolts = restVolts - load.loadVolts();
        double allowedVolts = restVolts - rejectVolts;
        double ifAllSagGrows = Math.max(0, load.loadAmps() * allowedVolts / sagVolts);
        double ifOnlyOhmicSagGrows = Math.max(0, load.loadAmps() + (allowedVolts - sagVolts) / load.r0Ohms());
        return new CcaEstimate(
                k * 2 * Math.min(ifAllSagGrows, ifOnlyOhmicSagGrows),
                k * 2 * Math.max(ifAllSagGrows, ifOnlyOhmicSagGrows));
    }
}
