package org.cellbench.service.models;

import org.cellbench.diagnostics.runtime.Estimate;
import org.jspecify.annotations.Nullable;

/** {@code voltage} is null for a full battery. Each of the last three is null if its method lacks an input. */
public record EstimateJson(
        @Nullable Double voltage,
        double minutes,
        double ahLeft,
        boolean extrapolated,
        @Nullable Double linearMinutes,
        @Nullable Double coulombMinutes,
        @Nullable Double peukertMinutes) {
    public static EstimateJson of(Estimate estimate) {
        return new EstimateJson(
                estimate.volts(),
                estimate.minutes(),
                estimate.ahLeft(),
                estimate.extrapolated(),
                estimate.linearMinutes(),
                estimate.coulombMinutes(),
                estimate.peukertMinutes());
    }
}
