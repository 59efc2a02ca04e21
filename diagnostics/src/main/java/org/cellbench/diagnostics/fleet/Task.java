package org.cellbench.diagnostics.fleet;

/** What is to be done with a battery, most urgent first. */
public enum Task {
    REPLACE,
    CHARGE,
    OVERDUE,
    RETEST,
    NEVER_TESTED,
    NONE,
    RETIRED
}
