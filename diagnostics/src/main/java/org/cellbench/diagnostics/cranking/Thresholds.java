package org.cellbench.diagnostics.cranking;

/**
 * The limits that a verdict is reached by.
 *
 * @param k scales the projected current into CCA
 * @param replaceShare replace when even the upper bound is under this share of the rating
 * @param goodShare good when the estimate reaches this share of the rating
 * @param testableVolts under this rest voltage a battery is too flat to judge
 * @param chargedVolts under this rest voltage a battery can pass, but not fail
 */
public record Thresholds(
        double k, double replaceShare, double goodShare, double testableVolts, double chargedVolts, double minLoadS) {
    public static final Thresholds DEFAULT = new Thresholds(0.7, 0.7, 0.8, 12.2, 12.4, 14.5);

    public Thresholds withK(double otherK) {
        return new Thresholds(otherK, replaceShare, goodShare, testableVolts, chargedVolts, minLoadS);
    }
}
