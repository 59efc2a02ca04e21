package org.cellbench.service.results;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.TreeSet;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.BatteriesImported;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.batteries.BatteryDescribed;
import org.cellbench.service.events.DurableListener;
import org.cellbench.service.events.Sweep;
import org.cellbench.service.roles.AllSites;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunRepository;
import org.cellbench.service.runs.RunState;
import org.cellbench.service.testers.TesterBooted;
import org.springframework.context.event.EventListener;
import org.springframework.data.domain.Limit;
import org.springframework.stereotype.Component;

/** Grades a run when it falls silent, or when its battery or its boot becomes known. */
@Component
class GradingTriggers {
    private static final int RETRIED_PER_SWEEP = 20;
    private static final Duration RETRY_AFTER = Duration.ofHours(1);

    private final RunRepository runs;
    private final ResultRepository results;
    private final Batteries batteries;
    private final RunGrader grader;
    private final GradingAttempts attempts;
    private final RunProperties settings;
    private final Clock clock;

    GradingTriggers(
            RunRepository runs,
            ResultRepository results,
            Batteries batteries,
            RunGrader grader,
            GradingAttempts attempts,
            RunProperties settings,
            Clock clock) {
        this.runs = runs;
        this.results = results;
        this.batteries = batteries;
        this.grader = grader;
        this.attempts = attempts;
        this.settings = settings;
        this.clock = clock;
    }

    /** This runs in the user's transaction, so the page that follows already shows the verdicts. */
    @EventListener
    void on(BatteryDescribed event) {
        waitingFor(event.battery())
                .forEach(id -> runs.lock(id).ifPresent(run -> attempts.inThisTransaction(run, grader::grade)));
    }

    @DurableListener(id = "results.batteriesImported")
    @AllSites
    void on(BatteriesImported event) {
        for (Battery battery :
                batteries.withIds(runs.findBatteriesWithRuns(event.batteryIds().toArray(Long[]::new)))) {
            waitingFor(battery).forEach(id -> attempts.inOwnTransaction(id, grader::grade));
        }
    }

    @DurableListener(id = "results.testerBooted")
    @AllSites
    void on(TesterBooted event) {
        for (long id : runs.findDatedByReceipt(event.testerId(), event.boot())) {
            attempts.inOwnTransaction(id, run -> grader.correct(run, () -> run.dateByUptime(event.poweredAt())));
        }
    }

    @Sweep
    @AllSites
    void sweep() {
        Instant now = clock.instant();
        for (long id : runs.findSilent(now.minus(settings.loadTestSilence()), now.minus(settings.otherSilence()))) {
            attempts.inOwnTransaction(id, run -> interruptIfStillSilent(run, now));
        }
        // A run and its battery that were committed at the same moment did not see each other.
        runs.findLinkable().forEach(id -> attempts.inOwnTransaction(id, grader::grade));
        runs.findFailedBefore(now.minus(RETRY_AFTER), Limit.of(RETRIED_PER_SWEEP))
                .forEach(id -> attempts.inOwnTransaction(id, this::retry));
    }

    /** Returns the runs that lack their battery, or have no verdict because of a missing rating or a failure. */
    private Set<Long> waitingFor(Battery battery) {
        Set<Long> ids = new TreeSet<>(runs.findFailed(battery));
        for (Result result : results.findWithSamples(battery)) {
            if (result.awaitsRating(battery.rating())) {
                ids.add(result.runId());
            } else {
                ids.remove(result.runId());
            }
        }
        ids.addAll(runs.findUnlinked(battery.tagKey()));
        return ids;
    }

    private void interruptIfStillSilent(Run run, Instant now) {
        Duration silence =
                run.procedure() == Procedure.LOAD_TEST ? settings.loadTestSilence() : settings.otherSilence();
        if (run.state() == RunState.OPEN
                && run.pendingState() == null
                && run.heardAt().plus(silence).isBefore(now)) {
            run.awaitGrading(RunState.INTERRUPTED, 0);
            grader.grade(run);
        }
    }

    /** A run that fell silent, or that lacks its battery, is found by the next sweep once it is no longer marked as failed. */
    private void retry(Run run) {
        Battery battery = run.battery();
        if (run.pendingState() != null
                || (battery != null && waitingFor(battery).contains(run.id()))) {
            grader.grade(run);
        }
        grader.correct(run, () -> run.markFailed(null));
    }
}
