package org.cellbench.service.results;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.database.KeyedPlans;
import org.cellbench.service.events.DurableListener;
import org.cellbench.service.events.EventConfiguration;
import org.cellbench.service.events.Sweep;
import org.cellbench.service.roles.AllSites;
import org.cellbench.service.runs.BacklogReceived;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunRepository;
import org.cellbench.service.runs.RunsReceived;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.event.EventListener;
import org.springframework.data.domain.Limit;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.annotation.Async;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Grades the runs that ingest has left pending. A run is graded once, since grading clears its pending state under its
 * lock. A battery's runs are graded oldest first, by one thread of one replica at a time.
 */
@Component
class GradingQueue {
    private static final Logger LOG = LoggerFactory.getLogger(GradingQueue.class);
    private static final int RUNS_PER_SWEEP = 1_000;
    private static final int RUNS_TOGETHER = 200;

    /** The commit need not wait for the disk, since a run whose grading is lost in a crash is still pending. */
    private static final String SETTINGS = KeyedPlans.SQL + "; SET LOCAL synchronous_commit = off";

    /** Batteries with few samples come first, so that a load test does not wait for a long discharge. */
    private static final String PENDING = """
            SELECT id, coalesce(battery_id, -id) AS lock_key, coalesce(procedure = 'LOAD_TEST' AND sample_count < 2000, false) AS quick FROM run
            WHERE pending_state IS NOT NULL AND failed_at IS NULL
              AND (id = ANY (:ids) OR battery_id = ANY (ARRAY(SELECT battery_id FROM run WHERE id = ANY (:ids))))
            ORDER BY sum(sample_count) OVER (PARTITION BY coalesce(battery_id, -id)), 2, started_at, id""";

    /** {@code quick} runs are short load tests. None depends on another, so they are graded together. */
    private record Pending(long id, long lockKey, boolean quick) {}

    private final JdbcClient jdbc;
    private final RunRepository runs;
    private final RunGrader grader;
    private final GradingAttempts attempts;
    private final TransactionTemplate transaction;

    GradingQueue(
            JdbcClient jdbc,
            RunRepository runs,
            RunGrader grader,
            GradingAttempts attempts,
            TransactionTemplate transaction) {
        this.transaction = transaction;
        this.jdbc = jdbc;
        this.runs = runs;
        this.grader = grader;
        this.attempts = attempts;
    }

    @DurableListener(id = "results.runsReceived", executor = EventConfiguration.GRADING_EXECUTOR)
    @AllSites
    void on(RunsReceived event) {
        gradeWithTheirBatteries(event.runIds());
    }

    /** A backlog has a thread of its own, so that a live test's verdict does not queue behind it. */
    @EventListener(BacklogReceived.class)
    @Async(EventConfiguration.BACKLOG_EXECUTOR)
    @AllSites
    void gradeBacklog() {
        while (gradeWithTheirBatteries(runs.findPending(Limit.of(RUNS_PER_SWEEP)))) {
            LOG.debug("Still grading a backlog");
        }
    }

    /** A migration leaves runs pending without an event, and so does a backlog if its replica stops. */
    @Sweep
    @AllSites
    void sweep() {
        gradeWithTheirBatteries(runs.findPending(Limit.of(RUNS_PER_SWEEP)));
    }

    /**
     * Returns whether it graded any. A battery that another thread holds is left to that thread, which looks for more of
     * its runs before it stops.
     */
    private boolean gradeWithTheirBatteries(List<Long> runIds) {
        int rounds = 0;
        while (!runIds.isEmpty() && gradeInOrder(pendingWith(runIds))) {
            rounds++;
        }
        return rounds > 0;
    }

    private Deque<Pending> pendingWith(List<Long> runIds) {
        return new ArrayDeque<>(jdbc.sql(PENDING)
                .param("ids", runIds.toArray(Long[]::new))
                .query((row, number) -> new Pending(row.getLong(1), row.getLong(2), row.getBoolean(3)))
                .list());
    }

    private boolean gradeInOrder(Deque<Pending> queue) {
        Set<Long> heldByOthers = new HashSet<>();
        boolean gradedAny = false;
        while (!queue.isEmpty()) {
            List<Pending> next = new ArrayList<>(List.of(queue.remove()));
            while (next.get(0).quick() && !queue.isEmpty() && queue.element().quick() && next.size() < RUNS_TOGETHER) {
                next.add(queue.remove());
            }
            next.removeIf(run -> heldByOthers.contains(run.lockKey()));
            Set<Long> graded = next.size() > 1 ? gradeTogether(next, heldByOthers) : Set.of();
            gradedAny |= !graded.isEmpty();
            for (Pending run : next) {
                if (!graded.contains(run.id()) && !heldByOthers.contains(run.lockKey())) {
                    gradedAny |= attempts.inOwnTransaction(
                            run.id(),
                            () -> !lockBatteries(List.of(run), heldByOthers).isEmpty(),
                            locked -> gradeIfDue(locked, run.lockKey()));
                }
            }
        }
        return gradedAny;
    }

    /**
     * Returns the ids of the runs that are now graded. It waits for no run's lock, since it holds many. A run that is
     * locked, and every run of a group that fails, is left to be graded alone.
     */
    private Set<Long> gradeTogether(List<Pending> group, Set<Long> heldByOthers) {
        try {
            return requireNonNull(transaction.execute(status -> {
                List<Long> ids = jdbc.sql("SELECT id FROM run WHERE id = ANY (?) FOR NO KEY UPDATE SKIP LOCKED")
                        .param(lockBatteries(group, heldByOthers).stream()
                                .mapToLong(Pending::id)
                                .toArray())
                        .query((row, number) -> row.getLong(1))
                        .list();
                grader.gradeAll(
                        runs.findWithIds(ids).stream()
                                .filter(Run::isDueForGrading)
                                .toList(),
                        false);
                return Set.copyOf(ids);
            }));
        } catch (RuntimeException e) {
            LOG.debug("The runs of a group are graded alone", e);
            return Set.of();
        }
    }

    /** Returns the runs whose battery this transaction now holds, and adds the other batteries to {@code heldByOthers}. */
    private List<Pending> lockBatteries(List<Pending> wanted, Set<Long> heldByOthers) {
        jdbc.sql(SETTINGS).update();
        heldByOthers.addAll(jdbc.sql(
                        "SELECT key FROM unnest(?::bigint[]) AS key WHERE NOT pg_try_advisory_xact_lock(hashtextextended('grading', key))")
                .param(wanted.stream().mapToLong(Pending::lockKey).distinct().toArray())
                .query((row, number) -> row.getLong(1))
                .list());
        return wanted.stream()
                .filter(run -> !heldByOthers.contains(run.lockKey()))
                .toList();
    }

    /** The run may have been graded, have failed or have moved to another battery since it was chosen. */
    private void gradeIfDue(Run run, long heldKey) {
        if (run.isDueForGrading()) {
            Battery battery = run.battery();
            grader.gradeAll(List.of(run), battery != null && battery.id() == heldKey);
        }
    }
}
