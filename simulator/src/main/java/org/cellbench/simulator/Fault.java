package org.cellbench.simulator;

/** What can be made to go wrong on a simulated channel. */
public enum Fault {
    OVERHEATED,
    PROBE_OPEN,
    REVERSED,
    UNCLAMPED,
    /** Whichever relay is closed, or closes next, stays closed. */
    WELDED_RELAY,
    /** The charger or the discharger gives all that it can, whatever its drive. */
    RUNAWAY,
    FUSE_BLOWN,
    /** The battery's resistance leaps, as when a link inside it burns through. */
    OPEN_CELL,
    VOLTAGE_STUCK,
    CONVERTER_DEAD
}
