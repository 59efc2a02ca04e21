package org.cellbench.service.runs;

import java.util.List;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.jspecify.annotations.Nullable;

/** A run with its result, if it has one, and the words for both. */
public record RunView(
        Run run,
        @Nullable Result result,
        @Nullable String advice,
        List<String> reasons,
        @Nullable String testerReason) {
    public boolean open() {
        return run.state() == RunState.OPEN;
    }

    public boolean loadTest() {
        return run.procedure() == Procedure.LOAD_TEST;
    }

    public boolean replayed() {
        return run.params().flag(Params.REPLAYED, false);
    }

    public @Nullable CcaGauge gauge() {
        return result == null ? null : CcaGauge.of(result).orElse(null);
    }
}
