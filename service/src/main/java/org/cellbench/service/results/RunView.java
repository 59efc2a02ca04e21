package org.cellbench.service.results;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import org.cellbench.diagnostics.capacity.StateOfCharge;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.cranking.Reason;
import org.cellbench.diagnostics.cranking.Thresholds;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.commands.ChannelView;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.results.loadtest.CcaGauge;
import org.cellbench.service.results.loadtest.LoadTestResult;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunState;
import org.cellbench.service.runs.TimeSource;
import org.jspecify.annotations.Nullable;

/** A run with its result, if it has one, and the words for both. */
public record RunView(
        Run run,
        @Nullable LoadTestResult result,
        @Nullable String advice,
        List<String> reasons,
        @Nullable String testerReason,
        @Nullable CapacityJson capacity,
        @Nullable Rating judgedAs) {
    public boolean open() {
        return run.state() == RunState.OPEN;
    }

    public boolean loadTest() {
        return run.procedure() == Procedure.LOAD_TEST;
    }

    /** Of cranking or of capacity; null if it has neither. */
    @Nullable
    public String verdictName() {
        return result != null
                ? result.verdict().name()
                : capacity != null ? capacity.verdict().name() : null;
    }

    /** As it was judged; else as the battery's record now says. */
    public Optional<Rating> rating() {
        return Optional.ofNullable(judgedAs)
                .or(() -> Optional.ofNullable(run.battery()).map(Battery::rating));
    }

    /** Those that it was judged by, in words; null if it has no verdict. */
    public @Nullable String thresholds() {
        if (result != null) {
            Thresholds limits =
                    result.isOfPresentMethod() ? result.thresholds().forBattery(result.rating()) : result.thresholds();
            return Messages.of(
                    "runs.versionGoodFromOfRatingReplace",
                    run.thresholdsVersion(),
                    Formats.percent(limits.goodShare(), 0),
                    Formats.percent(limits.replaceShare(), 0),
                    Formats.amount(limits.testableVolts(), "V"),
                    Formats.amount(limits.chargedVolts(), "V"),
                    limits.k());
        }
        return capacity == null
                ? null
                : Messages.of(
                        "runs.versionGoodFromOfRating",
                        run.thresholdsVersion(),
                        Formats.percent(capacity.limits().goodShare(), 0),
                        Formats.percent(capacity.limits().replaceShare(), 0));
    }

    /** Where its date comes from. */
    public String dated() {
        return Messages.of("timeSource."
                + (replayed() && run.timeSource() == TimeSource.TESTER_CLOCK ? TimeSource.LOG : run.timeSource()));
    }

    public Cell gist() {
        return RunSummary.of(this).cell();
    }

    public boolean calibration() {
        return run.procedure() == Procedure.CALIBRATION;
    }

    /** Whether this is the run that the channel has in hand, rather than one whose end is still on its way. */
    public boolean isLiveOn(@Nullable ChannelView channel) {
        if (channel == null) {
            return false;
        }
        TesterStatus.Progress progress = channel.progress();
        return open()
                && channel.running()
                && (progress == null
                        || (progress.name().equals(run.key())
                                && channel.tester()
                                        .poweredAt(requireNonNull(run.boot()))
                                        .isPresent()));
    }

    /** From a recorded log, whether imported or sent as a tester would. */
    public boolean replayed() {
        return run.source() != null || run.params().flag(Params.REPLAYED, false);
    }

    /** Null unless the battery is lead-acid and the voltage is that of a rest. */
    public @Nullable StateOfCharge stateOfChargeAt(@Nullable Double restVolts) {
        Rating rating = rating().orElse(null);
        boolean trusted =
                result == null || (result.verdict() != Verdict.INVALID && result.verdict() != Verdict.BAD_CELL);
        return restVolts == null || rating == null || !trusted
                ? null
                : StateOfCharge.at(restVolts, rating.chemistry(), rating.cells())
                        .orElse(null);
    }

    public @Nullable StateOfCharge stateOfChargeAtStart() {
        return stateOfChargeAt(result != null ? result.restVolts() : run.restVolts());
    }

    /** The estimate as it may be quoted. */
    public String cca() {
        return result != null && result.isLowerBoundOnly()
                ? Messages.of("runs.atLeast", Formats.number(result.ccaLow(), 0, "A"))
                : Formats.number(result == null ? null : result.ccaEstimate(), 0, "A");
    }

    /** Null unless an earlier method found the battery weak, which the present one might not. */
    public @Nullable String earlierMethodWarning() {
        boolean foundWeak = result != null
                && !result.isOfPresentMethod()
                && (result.has(Reason.Code.BEST_CASE_TOO_LOW) || result.has(Reason.Code.ESTIMATE_UNDER_GOOD));
        return foundWeak ? Messages.of("runs.judgedByEarlierMethod") : null;
    }

    public @Nullable CcaGauge gauge() {
        return result == null ? null : CcaGauge.of(result).orElse(null);
    }
}
