package org.cellbench.diagnostics;

/** A look-up table that interpolates between its points and holds its ends. */
public final class LookupTable {
    private final double[] xs;
    private final double[] ys;

    /** {@code xs} ascend. */
    public LookupTable(double[] xs, double[] ys) {
        this.xs = xs.clone();
        this.ys = ys.clone();
    }

    public double at(double x) {
        if (x <= xs[0]) {
            return ys[0];
        }
        for (int i = 1; i < xs.length; i++) {
            if (x < xs[i]) {
                return ys[i - 1] + (ys[i] - ys[i - 1]) * (x - xs[i - 1]) / (xs[i] - xs[i - 1]);
            }
        }
        return ys[ys.length - 1];
    }
}
