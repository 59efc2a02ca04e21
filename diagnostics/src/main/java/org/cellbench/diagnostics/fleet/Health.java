package org.cellbench.diagnostics.fleet;

/** A battery's health, whatever its charge and however old its last test. */
public enum Health {
    GOOD,
    WATCH,
    REPLACE,
    UNKNOWN
}
