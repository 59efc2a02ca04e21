package org.cellbench.service.vehicles;

/** What is to be done with a vehicle, most urgent first. All but {@link #INSPECT} are also tasks of a battery. */
public enum VehicleTask {
    REPLACE,
    CHARGE,
    INSPECT,
    OVERDUE,
    RETEST,
    NEVER_TESTED,
    NONE
}
