package org.cellbench.protocol;

/** How a run ended, in the tester's own view. */
public enum Outcome implements WireName {
    COMPLETED,
    STOPPED,
    REFUSED,
    FAULT
}
