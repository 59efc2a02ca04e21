package org.cellbench.service.batteries;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** The checked fields of a battery that can be corrected. */
record BatteryDescription(
        RatingColumns rating,
        @Nullable String make,
        @Nullable String model,
        @Nullable String asset,
        @Nullable LocalDate installedOn,
        @Nullable Integer warrantyMonths,
        @Nullable String notes,
        BatteryStatus status,
        @Nullable Double price) {}
