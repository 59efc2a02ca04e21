package org.cellbench.diagnostics.cranking;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;

/**
 * What someone read from an instrument that keeps no curve. A figure that was not read is null.
 *
 * @param cca what a conductance tester measured, in {@code ccaStandard}
 * @param loadVolts at the end of the load, which drew {@code loadAmps} for {@code seconds}
 * @param instrumentVerdict what the instrument itself said
 */
public record Readings(
        @Nullable Double restVolts,
        @Nullable Double tempC,
        @Nullable Double cca,
        @Nullable CcaStandard ccaStandard,
        @Nullable Double milliohms,
        @Nullable Double loadVolts,
        @Nullable Double loadAmps,
        @Nullable Double seconds,
        @Nullable Verdict instrumentVerdict) {

    public static final Readings NONE = new Readings(null, null, null, null, null, null, null, null, null);

    /** Above this, a lead-acid battery is on a charger, or the figure is a slip. */
    public static double highestRestVolts(Rating rating) {
        return Thresholds.toMillivolt(Validity.HIGHEST_REST_VOLTS * rating.voltsScale());
    }

    /** In the unit of every estimate. */
    public @Nullable Double saeCca() {
        return cca == null
                ? null
                : requireNonNullElse(ccaStandard, CcaStandard.SAE).toSae(cca);
    }
}
