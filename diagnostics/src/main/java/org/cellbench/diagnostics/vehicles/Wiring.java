package org.cellbench.diagnostics.vehicles;

/** How a vehicle's batteries are connected. */
public enum Wiring {
    SINGLE,
    PARALLEL,
    SERIES,
    SERIES_PARALLEL;

    public boolean hasSeries() {
        return this == SERIES || this == SERIES_PARALLEL;
    }

    public boolean hasParallel() {
        return this == PARALLEL || this == SERIES_PARALLEL;
    }
}
