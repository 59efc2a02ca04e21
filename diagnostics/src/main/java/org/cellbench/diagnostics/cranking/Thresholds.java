package org.cellbench.diagnostics.cranking;

/**
 * The limits that a verdict is reached by. The voltages are for a flooded 12 V battery.
 *
 * @param k scales the projected current into CCA
 * @param replaceShare replace when even the upper bound is under this share of the rating
 * @param goodShare good when the estimate reaches this share of the rating
 * @param testableVolts under this rest voltage a battery is too flat to judge
 * @param chargedVolts under this rest voltage a battery can pass, but not fail
 */
public record Thresholds(
        double k, double replaceShare, double goodShare, double testableVolts, double chargedVolts, double minLoadS) {
    public static final Thresholds DEFAULT = new Thresholds(0.7, 0.7, 0.8, 12.2, 12.4, 9.5);

    public Thresholds withK(double otherK) {
        return new Thresholds(otherK, replaceShare, goodShare, testableVolts, chargedVolts, minLoadS);
    }

    /** With the voltages that this battery rests at when it is as full. */
    public Thresholds forBattery(Rating rating) {
        double riseVolts = rating.chemistry().isSealedLeadAcid() ? TradeTables.SEALED_RISE_VOLTS : 0;
        return new Thresholds(
                k,
                replaceShare,
                goodShare,
                toMillivolt((testableVolts + riseVolts / 2) * rating.voltsScale()),
                toMillivolt((chargedVolts + riseVolts) * rating.voltsScale()),
                minLoadS);
    }

    /** Like the samples, so that a reading exactly on a limit passes. */
    static double toMillivolt(double volts) {
        return Math.round(volts * 1000) / 1000.0;
    }
}
