package org.cellbench.service.results;

import java.time.Instant;
import org.cellbench.diagnostics.capacity.Capacity;
import org.cellbench.diagnostics.capacity.CapacityVerdict;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.protocol.Procedure;
import org.jspecify.annotations.Nullable;

/**
 * The figures of one closed run. A figure that the run did not give is null.
 *  The unscaled CCA is for k = 1, so a new k does not change it.
 *
 * @param oldWhenImported whether it came from a spreadsheet more than a week after it was measured
 * @param openedAtAmps the current that was switched off when {@code loadTestOhms} was measured
 */
public record Measurement(
        long runId,
        long batteryId,
        Instant at,
        boolean simulated,
        @Nullable Procedure procedure,
        boolean completed,
        boolean hasSamples,
        boolean typed,
        @Nullable String instrument,
        boolean oldWhenImported,
        @Nullable Double restVolts,
        @Nullable Verdict verdict,
        @Nullable Double loadTestRestVolts,
        @Nullable Double ccaLow,
        @Nullable Double ccaEstimate,
        @Nullable Double ccaHigh,
        @Nullable String ccaMethod,
        @Nullable Double tempC,
        @Nullable Double unscaledCcaLow,
        @Nullable Double unscaledCcaEstimate,
        @Nullable Double unscaledCcaHigh,
        @Nullable Double loadTestOhms,
        @Nullable Double openedAtAmps,
        @Nullable Double pulseOhms,
        @Nullable CapacityVerdict capacityVerdict,
        @Nullable Double capacityShare,
        @Nullable Capacity capacity) {}
