package org.cellbench.service.runs;

import jakarta.persistence.Embeddable;
import org.cellbench.diagnostics.segments.Throughput;

/** The charge and energy of a closed run, as magnitudes. */
@Embeddable
public record Totals(Double dischargedAh, Double dischargedWh, Double chargedAh, Double chargedWh) {
    static Totals of(Throughput throughput) {
        return new Totals(
                throughput.dischargedAh(), throughput.dischargedWh(), throughput.chargedAh(), throughput.chargedWh());
    }
}
