package org.cellbench.service.bench;

import org.jspecify.annotations.Nullable;

/**
 * A start as someone asked for it, not yet checked. A setting that is null is left to the tester, which takes it from
 * the battery's chemistry and size.
 *
 * @param minutes of the float, of monitoring, or of a service's rest
 * @param quantity of a calibration
 */
record StartInput(
        @Nullable String procedure,
        @Nullable String battery,
        boolean chargedRecently,
        boolean hasBms,
        @Nullable Double amps,
        @Nullable Double chargeVolts,
        @Nullable Double floatVolts,
        @Nullable Double cutoffVolts,
        @Nullable Double minutes,
        @Nullable String quantity,
        @Nullable String asset,
        @Nullable String workOrder) {}
