package org.cellbench.service.runs;

import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import org.cellbench.diagnostics.pulse.TheveninFit;

/** The Thevenin circuit that fits a pulse test, and how far the measurement lies from it. */
@Embeddable
public record PulseFit(
        @Column(name = "pulse_r0_ohms") Double r0Ohms,
        @Column(name = "pulse_r1_ohms") Double r1Ohms,
        @Column(name = "pulse_c1_farads") Double c1Farads,
        @Column(name = "pulse_rms_volts") Double rmsVolts) {
    static PulseFit of(TheveninFit fit) {
        return new PulseFit(fit.r0Ohms(), fit.r1Ohms(), fit.c1Farads(), fit.rmsVolts());
    }
}
