package org.cellbench.diagnostics.capacity;

/** What a discharge says about a battery's capacity. It says nothing of cranking. */
public enum CapacityVerdict {
    GOOD,
    WATCH,
    REPLACE,
    /** No verdict: the battery holds at least what was measured. */
    AT_LEAST
}
