package org.cellbench.service.runs;

import java.util.List;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.service.testers.ChannelView;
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

    public boolean calibration() {
        return run.procedure() == Procedure.CALIBRATION;
    }

    /** Whether this is the run that the channel has in hand, rather than one whose end is still on its way. */
    public boolean isLiveOn(ChannelView channel) {
        TesterStatus.Progress progress = channel.progress();
        return open()
                && channel.running()
                && (progress == null
                        || (progress.name().equals(run.key())
                                && run.tester().poweredAt(run.boot()).isPresent()));
    }

    public boolean replayed() {
        return run.params().flag(Params.REPLAYED, false);
    }

    public @Nullable CcaGauge gauge() {
        return result == null ? null : CcaGauge.of(result).orElse(null);
    }
}
