package org.cellbench.diagnostics.cranking;

/** SAE amps, projected from a load test. The bounds span the ways a battery may behave; they are not a confidence interval. */
public record CcaEstimate(double low, double estimate, double high) {
    /** With the estimate halfway. */
    public CcaEstimate(double low, double high) {
        this(low, (low + high) / 2, high);
    }
}
