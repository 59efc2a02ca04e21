package org.cellbench.service.results.capacity;

import java.util.List;
import org.cellbench.diagnostics.capacity.CapacityLimits;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.results.CapacityJson;
import org.cellbench.service.results.Result;
import org.cellbench.service.results.ResultView;
import org.cellbench.service.runs.Run;

/** A capacity test's result in the user's language. */
public record CapacityView(Run run, Result stored, CapacityJson capacityJson) implements ResultView {
    @Override
    public String template() {
        return "results/capacity";
    }

    @Override
    public String advice() {
        return capacityJson.summary() + " " + capacityJson.advice();
    }

    @Override
    public List<String> reasons() {
        return capacityJson.reasons();
    }

    @Override
    public String thresholds() {
        CapacityLimits limits = capacityJson.limits();
        return Messages.of(
                "capacity.thresholds",
                run.thresholdsVersion(),
                Formats.percent(limits.goodShare(), 0),
                Formats.percent(limits.replaceShare(), 0));
    }
}
