package org.cellbench.service.batteries;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** All of a battery's record that can be corrected, once it has been checked. */
record BatteryDescription(
        RatingColumns rating,
        @Nullable String make,
        @Nullable String model,
        @Nullable String asset,
        @Nullable LocalDate installedOn,
        @Nullable Integer warrantyMonths,
        @Nullable String notes) {}
