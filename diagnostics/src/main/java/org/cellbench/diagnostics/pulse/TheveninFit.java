package org.cellbench.diagnostics.pulse;

import java.util.Locale;
import java.util.Optional;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.segments.Segments;

/** R0 in series with one R1‖C1, and how far the measurement lies from that. */
public record TheveninFit(double r0Ohms, double r1Ohms, double c1Farads, double rmsVolts) {
    public static Optional<TheveninFit> of(Curve curve) {
        return Optional.ofNullable(Pulse.in(curve, Segments.of(curve).list()).fit());
    }

    public String describe() {
        return String.format(
                Locale.ROOT,
                "R0 %.2f mΩ, R1 %.2f mΩ, C1 %.0f F; RMS error %.1f mV",
                r0Ohms * 1000,
                r1Ohms * 1000,
                c1Farads,
                rmsVolts * 1000);
    }
}
