package org.cellbench.service.results;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.batteries.BatteryDescribed;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunRepository;
import org.cellbench.service.runs.RunState;
import org.cellbench.service.testers.TesterBooted;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.event.EventListener;
import org.springframework.data.domain.Limit;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** What happens to runs without a message of their own: they fall silent, or their battery or boot becomes known. */
@Component
class GradingSweep {
    private static final Logger LOG = LoggerFactory.getLogger(GradingSweep.class);

    private static final int ANALYSED_PER_SWEEP = 100;
    private static final int RETRIED_PER_SWEEP = 20;
    private static final Duration RETRY_AFTER = Duration.ofHours(1);

    private final RunRepository runs;
    private final RunGrader judge;
    private final GradingAttempts attempts;
    private final Clock clock;
    private final Duration loadTestSilence;
    private final Duration otherSilence;

    GradingSweep(
            RunRepository runs,
            RunGrader judge,
            GradingAttempts attempts,
            Clock clock,
            @Value("${cellbench.runs.load-test-silence}") Duration loadTestSilence,
            @Value("${cellbench.runs.other-silence}") Duration otherSilence) {
        this.runs = runs;
        this.judge = judge;
        this.attempts = attempts;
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
                .forEach(id -> runs.lock(id).ifPresent(run -> attempts.within(run, judge::reconsider)));
    }

    @EventListener
    void on(TesterBooted event) {
        runs.lockDatedByReceipt(event.testerId(), event.boot())
                .forEach(run -> judge.change(run, () -> run.dateByUptime(event.poweredAt())));
    }

    /** The first sweep waits, so that after an outage the edge agents deliver before their runs count as silent. */
    @Scheduled(
            initialDelayString = "${cellbench.runs.sweep-period}",
            fixedDelayString = "${cellbench.runs.sweep-period}")
    void sweep() {
        Instant now = clock.instant();
        try {
            for (long id : runs.findSilent(now.minus(loadTestSilence), now.minus(otherSilence))) {
                attempts.alone(id, run -> interruptIfStillSilent(run, now));
            }
            // A run and its battery that were committed at the same moment did not see each other.
            for (long id : runs.findLinkable()) {
                attempts.alone(id, judge::reconsider);
            }
            for (long id : runs.findAnalysisDue(Limit.of(ANALYSED_PER_SWEEP))) {
                attempts.alone(id, judge::reconsider);
            }
            for (long id : runs.findFailedBefore(now.minus(RETRY_AFTER), Limit.of(RETRIED_PER_SWEEP))) {
                attempts.alone(id, this::tryAgain);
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

    /** One that fell silent, or waits for its battery or its analysis, is back in the sweep's sight once it is unmarked. */
    private void tryAgain(Run run) {
        Battery battery = run.battery();
        if (battery != null && runs.findWithoutVerdict(battery).contains(run.id())) {
            judge.reconsider(run);
        }
        judge.change(run, () -> attempts.unmark(run));
    }
}
