package org.cellbench.service.results;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.database.KeyedPlans;
import org.cellbench.service.events.DurableListener;
import org.cellbench.service.roles.AllSites;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunRepository;
import org.cellbench.service.testers.Tester;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Grades a result again when a run that it depends on changes. This is done in the transaction of the change, and once
 * more after its commit. Two overlapping transactions do not see each other's runs, but the second pass of the one that
 * commits last sees both.
 *
 * <p>A capacity test that the {@link GradingQueue} grades needs no second pass of its own. It affects only its battery's
 * tests, the queue grades those one at a time, and the second pass of any other change waits for it.
 */
@Component
class Regrader {
    /** A late calibration may affect years of tests. The rest wait for the second pass. */
    private static final int RUNS_IN_FIRST_PASS = 50;

    private final RunRepository runs;
    private final ResultStore results;
    private final GradingAttempts attempts;
    private final ApplicationEventPublisher events;
    private final JdbcClient jdbc;
    private final TransactionTemplate transaction;

    Regrader(
            RunRepository runs,
            ResultStore results,
            GradingAttempts attempts,
            ApplicationEventPublisher events,
            JdbcClient jdbc,
            TransactionTemplate transaction) {
        this.jdbc = jdbc;
        this.transaction = transaction;
        this.runs = runs;
        this.results = results;
        this.attempts = attempts;
        this.events = events;
    }

    /** Makes the first pass and publishes the events, in the transaction that graded or changed the run. */
    void announce(Run run, Optional<RunChanged> before, Optional<RunChanged> after) {
        announce(run, before, after, false);
    }

    void announce(Run run, Optional<RunChanged> before, Optional<RunChanged> after, boolean inTurn) {
        for (RunChanged change :
                Stream.concat(before.stream(), after.stream()).distinct().toList()) {
            if (results.kinds().stream().anyMatch(kind -> kind.mayDependOn(change))) {
                runs.flush();
                List<Long> others =
                        findDependentRuns(change).filter(id -> id != run.id()).toList();
                if (!inTurn || change.procedure() != Procedure.CAPACITY_TEST || others.size() > RUNS_IN_FIRST_PASS) {
                    events.publishEvent(change);
                }
                others.stream()
                        .limit(RUNS_IN_FIRST_PASS)
                        .forEach(id ->
                                runs.lock(id).ifPresent(other -> attempts.inThisTransaction(other, this::regrade)));
            }
        }
        Tester tester = run.tester();
        events.publishEvent(new RunGraded(run.id(), tester == null ? null : tester.id()));
    }

    @DurableListener(id = "results.runChanged")
    @AllSites
    void regradeDependents(RunChanged change) {
        if (change.procedure() == Procedure.CAPACITY_TEST) {
            awaitGradingOfBattery(change);
        }
        List<Long> ids = transaction.execute(status -> {
            jdbc.sql(KeyedPlans.SQL).update();
            return findDependentRuns(change).toList();
        });
        for (long id : requireNonNull(ids)) {
            attempts.inOwnTransaction(id, run -> {
                jdbc.sql(KeyedPlans.SQL).update();
                regrade(run);
            });
        }
    }

    /** Each lock is let go before the next is taken, since the grading of one run may need another's. */
    private void awaitGradingOfBattery(RunChanged change) {
        change.findRuns(jdbc, "pending_state IS NOT NULL AND battery_id = :battery")
                .forEach(id -> transaction.executeWithoutResult(status -> runs.lock(id)));
    }

    /** A void run is skipped, and is graded again when it is restored. */
    void regrade(Run run) {
        if (!run.voided()
                && results.kindOf(run)
                        .filter(kind -> results.regrade(kind, run))
                        .isPresent()) {
            announce(run, Optional.empty(), RunChanged.describe(run));
        }
    }

    private Stream<Long> findDependentRuns(RunChanged change) {
        return results.kinds().stream()
                .filter(kind -> kind.mayDependOn(change))
                .flatMap(kind -> kind.findDependentRuns(change).stream());
    }
}
