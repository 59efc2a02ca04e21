package org.cellbench.service.vehicles;

import org.jspecify.annotations.Nullable;

/** A vehicle as someone described it, not yet checked. The voltage and the wiring may be left out. */
public record VehicleInput(
        @Nullable String name,
        @Nullable String site,
        @Nullable Double volts,
        @Nullable String wiring) {}
