package org.cellbench.protocol;

/** What a run does to the battery. */
public enum Procedure implements WireName {
    LOAD_TEST,
    CHARGE,
    CAPACITY_TEST,
    PULSE_TEST,
    MONITOR,
    CALIBRATION
}
