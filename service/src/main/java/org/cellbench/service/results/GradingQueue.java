package org.cellbench.service.results;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.cellbench.service.events.DurableListener;
import org.cellbench.service.events.EventConfiguration;
import org.cellbench.service.events.Sweep;
import org.cellbench.service.roles.AllSites;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunRepository;
import org.cellbench.service.runs.RunsReceived;
import org.springframework.data.domain.Limit;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Grades the runs that ingest has left pending. A run is graded once, since grading clears its pending state under its
 * lock. A battery's runs are graded oldest first, by one thread of one replica at a time.
 */
@Component
class GradingQueue {
    private static final int RUNS_PER_SWEEP = 1_000;

    /** Batteries with few samples come first, so that a load test does not wait for a long discharge. */
    private static final String PENDING = """
            SELECT id, coalesce(battery_id, -id) AS lock_key FROM run
            WHERE pending_state IS NOT NULL AND failed_at IS NULL
              AND (id = ANY (:ids) OR battery_id = ANY (ARRAY(SELECT battery_id FROM run WHERE id = ANY (:ids))))
            ORDER BY sum(sample_count) OVER (PARTITION BY coalesce(battery_id, -id)), 2, started_at, id""";

    private record Pending(long id, long lockKey) {}

    private final JdbcClient jdbc;
    private final RunRepository runs;
    private final RunGrader grader;
    private final GradingAttempts attempts;

    GradingQueue(JdbcClient jdbc, RunRepository runs, RunGrader grader, GradingAttempts attempts) {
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

    /** A migration leaves runs pending without an event. */
    @Sweep
    @AllSites
    void sweep() {
        gradeWithTheirBatteries(runs.findPending(Limit.of(RUNS_PER_SWEEP)));
    }

    /** A battery that another thread holds is left to that thread, which looks for more of its runs before it stops. */
    private void gradeWithTheirBatteries(List<Long> runIds) {
        Set<Long> heldByOthers = new HashSet<>();
        for (boolean graded = true; graded; ) {
            graded = false;
            for (Pending run : jdbc.sql(PENDING)
                    .param("ids", runIds.toArray(Long[]::new))
                    .query(Pending.class)
                    .list()) {
                if (!heldByOthers.contains(run.lockKey())
                        && attempts.inOwnTransaction(run.id(), () -> tryLock(run), this::gradeIfPending)) {
                    graded = true;
                } else {
                    heldByOthers.add(run.lockKey());
                }
            }
        }
    }

    /**
     * A plan that was cached while a table was small would keep scanning it. The commit need not wait for the disk,
     * since a run whose grading is lost in a crash is still pending.
     */
    private boolean tryLock(Pending run) {
        return jdbc.sql("""
                SELECT pg_try_advisory_xact_lock(hashtextextended('grading', ?))
                FROM set_config('enable_seqscan', 'off', true) AS plans, set_config('synchronous_commit', 'off', true) AS commits""").param(run.lockKey()).query(Boolean.class).single();
    }

    private void gradeIfPending(Run run) {
        if (run.pendingState() != null) {
            grader.grade(run);
        }
    }
}
