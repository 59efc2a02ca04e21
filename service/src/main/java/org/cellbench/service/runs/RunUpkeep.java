package org.cellbench.service.runs;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.batteries.BatteryDescribed;
import org.cellbench.service.batteries.StockTaken;
import org.cellbench.service.testers.TesterBooted;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.event.EventListener;
import org.springframework.data.domain.Limit;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** What happens to runs without a message of their own: they fall silent, or their battery or boot becomes known. */
@Component
class RunUpkeep {
    private static final Logger LOG = LoggerFactory.getLogger(RunUpkeep.class);

    private static final int ANALYSED_PER_SWEEP = 100;

    private final RunRepository runs;
    private final Judge judge;
    private final TransactionTemplate transaction;
    private final Clock clock;
    private final Duration loadTestSilence;
    private final Duration otherSilence;

    RunUpkeep(
            RunRepository runs,
            Judge judge,
            TransactionTemplate transaction,
            Clock clock,
            @Value("${cellbench.runs.load-test-silence}") Duration loadTestSilence,
            @Value("${cellbench.runs.other-silence}") Duration otherSilence) {
        this.runs = runs;
        this.judge = judge;
        this.transaction = transaction;
        this.clock = clock;
        this.loadTestSilence = loadTestSilence;
        this.otherSilence = otherSilence;
    }

    /** Verdicts that were reached keep their rating; only runs that got none are judged again. */
    @EventListener
    void on(BatteryDescribed event) {
        Battery battery = event.battery();
        Stream.concat(runs.findUnlinked(battery.tagKey()).stream(), runs.findWithoutVerdict(battery).stream())
                .sorted()
                .forEach(id -> runs.lock(id).ifPresent(judge::reconsider));
    }

    @EventListener(StockTaken.class)
    void linkWaitingRuns() {
        runs.findLinkable().stream().sorted().forEach(id -> runs.lock(id).ifPresent(judge::reconsider));
    }

    @EventListener
    void on(TesterBooted event) {
        runs.lockDatedByReceipt(event.testerId(), event.boot()).forEach(run -> run.dateByUptime(event.poweredAt()));
    }

    /** The first sweep waits, so that after an outage the edge agents deliver before their runs count as silent. */
    @Scheduled(
            initialDelayString = "${cellbench.runs.sweep-period}",
            fixedDelayString = "${cellbench.runs.sweep-period}")
    void sweep() {
        Instant now = clock.instant();
        try {
            for (long id : runs.findSilent(now.minus(loadTestSilence), now.minus(otherSilence))) {
                withLocked(id, run -> interruptIfStillSilent(run, now));
            }
            // A run and its battery that were committed at the same moment did not see each other.
            for (long id : runs.findLinkable()) {
                withLocked(id, judge::reconsider);
            }
            for (long id : runs.findAnalysisDue(Limit.of(ANALYSED_PER_SWEEP))) {
                withLocked(id, judge::reconsider);
            }
        } catch (RuntimeException e) {
            LOG.warn("Could not look for silent runs: {}", e.toString());
        }
    }

    private void interruptIfStillSilent(Run run, Instant now) {
        Duration silence = run.procedure() == Procedure.LOAD_TEST ? loadTestSilence : otherSilence;
        if (run.state() == RunState.OPEN && run.heardAt().plus(silence).isBefore(now)) {
            judge.close(run, RunState.INTERRUPTED, 0);
        }
    }

    private void withLocked(long id, Consumer<Run> action) {
        try {
            transaction.executeWithoutResult(status -> runs.lock(id).ifPresent(action));
        } catch (RuntimeException e) {
            LOG.warn("Could not settle run {}", id, e);
        }
    }
}
