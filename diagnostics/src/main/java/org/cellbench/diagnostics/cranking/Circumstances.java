package org.cellbench.diagnostics.cranking;

import org.jspecify.annotations.Nullable;

/**
 * What is known of a run besides its samples.
 *
 * @param testerReason the tester's reason for an ending other than completed
 * @param messagesMissing the run has holes that the tester dropped, or that were unusable
 * @param clockRanBack the tester's clock stepped back under load, so the samples' times cannot be trusted
 */
public record Circumstances(
        Ending ending,
        @Nullable String testerReason,
        boolean messagesMissing,
        boolean chargedWithin48h,
        Instrument instrument,
        boolean clockRanBack) {
    public Circumstances(
            Ending ending,
            @Nullable String testerReason,
            boolean messagesMissing,
            boolean chargedWithin48h,
            Instrument instrument) {
        this(ending, testerReason, messagesMissing, chargedWithin48h, instrument, false);
    }

    public enum Ending {
        COMPLETED,
        STOPPED,
        REFUSED,
        FAULT,
        INTERRUPTED
    }

    /** What the tester said of itself; null where it did not say. */
    public record Instrument(
            @Nullable Double resistors,
            @Nullable Double expectedAmps,
            @Nullable Double fullScaleVolts,
            @Nullable Double fullScaleAmps,
            boolean currentMeasured,
            boolean uncalibrated) {
        public static final Instrument UNKNOWN = new Instrument(null, null, null, null, true, false);
    }

    public static Circumstances of(Ending ending) {
        return new Circumstances(ending, null, false, false, Instrument.UNKNOWN);
    }
}
