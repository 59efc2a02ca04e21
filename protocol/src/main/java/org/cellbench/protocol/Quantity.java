package org.cellbench.protocol;

/** What a calibration corrects. */
public enum Quantity implements WireName {
    VOLTAGE,
    CURRENT;

    /** The param in which a start says whether the tester holds a correction for it. */
    public String calibratedParam() {
        return wireName() + "_calibrated";
    }
}
