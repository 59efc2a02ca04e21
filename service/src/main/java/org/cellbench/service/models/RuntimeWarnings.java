package org.cellbench.service.models;

import java.util.ArrayList;
import java.util.List;
import org.cellbench.diagnostics.runtime.Estimate;
import org.cellbench.diagnostics.runtime.MinutesLeft;
import org.cellbench.diagnostics.runtime.Peukert;
import org.cellbench.service.messages.Messages;

/** The warnings that must be shown with an estimate of minutes left. */
public final class RuntimeWarnings {
    private RuntimeWarnings() {}

    public static List<String> of(MinutesLeft model, List<Estimate> estimates) {
        List<String> warnings = new ArrayList<>();
        if (estimates.stream().anyMatch(Estimate::currentOutsideCurves)) {
            warnings.add(Messages.of(
                    model.curves().size() == 1 ? "runtime.warning.oneCurve" : "runtime.warning.current",
                    model.lowestAmps(),
                    model.highestAmps()));
        }
        if (estimates.stream().anyMatch(Estimate::voltageAboveCurves)) {
            warnings.add(Messages.of("runtime.warning.voltage"));
        }
        model.peukert()
                .filter(Peukert::isUnphysical)
                .ifPresent(law -> warnings.add(Messages.of("runtime.warning.peukert", law.exponent())));
        return warnings;
    }
}
