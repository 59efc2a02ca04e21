package org.cellbench.service.fleet;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.runs.Result;
import org.cellbench.service.runs.RunView;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** A battery's CCA estimates over time, as columns for uPlot, oldest first. */
record Trend(
        List<Long> unixS,
        List<Long> low,
        List<Long> estimate,
        List<Long> high,
        @Nullable Double rated) {
    static Trend of(List<RunView> newestFirst, @Nullable Battery battery) {
        Trend trend = new Trend(
                new ArrayList<>(),
                new ArrayList<>(),
                new ArrayList<>(),
                new ArrayList<>(),
                battery == null ? null : battery.rating().saeCca());
        for (int i = newestFirst.size() - 1; i >= 0; i--) {
            Result result = newestFirst.get(i).result();
            // A flat battery's estimate shows its charge, not its ageing.
            if (result != null && result.ccaEstimate() != null && result.verdict() != Verdict.CHARGE_AND_RETEST) {
                trend.unixS.add(newestFirst.get(i).run().startedAt().getEpochSecond());
                trend.low.add(Math.round(requireNonNull(result.ccaLow())));
                trend.estimate.add(Math.round(result.ccaEstimate()));
                trend.high.add(Math.round(requireNonNull(result.ccaHigh())));
            }
        }
        return trend;
    }

    /** Empty unless there are two points to join. */
    Optional<String> json() {
        return unixS.size() < 2
                ? Optional.empty()
                : Optional.of(JsonMapper.shared().writeValueAsString(this));
    }
}
