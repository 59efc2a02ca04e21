package org.cellbench.service.eventlog;

import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Gives committed events their ids, and moves them into the log. Replicas take turns, and each turn is committed before
 * the next begins. So no event ever appears behind one that a reader has seen, however late its own change commits.
 */
@Component
public record EventNumbering(JdbcClient jdbc, TransactionTemplate transaction, Clock clock) {
    private static final int AT_ONCE = 5_000;
    private static final long IDS_PER_MS = 1_000;

    /** This is far more than the clocks of replicas differ. */
    private static final Duration CLOCK_SLACK = Duration.ofDays(1);

    private static final String COPIED = """
            site_id, run_id, started_at, due_at, alert_id, bank_id, discharge_id, rest_volts, capacity_share, cca_estimate,
            cca_low, cca_high, channel, day, simulated, voided, battery, asset, bank, procedure, work_order, verdict,
            own_verdict, task, previous_task, cause, bank_action, alert_kind, tester, edge, limiting_cells""";

    /** A run that is resumed loses its result, and its next one is not its first. */
    private static final String MOVE = """
            WITH taken AS (
                DELETE FROM event_waiting WHERE turn = ANY (ARRAY(SELECT turn FROM event_waiting ORDER BY turn LIMIT %2$d))
                RETURNING *)
            INSERT INTO event_log (id, position, at, type, %1$s)
            SELECT :lastId + row_number() OVER in_turn,
                   coalesce((SELECT position FROM event_log ORDER BY id DESC LIMIT 1), 0) + row_number() OVER in_turn, :now,
                   CASE WHEN type = 'RUN_GRADED' AND (
                            bool_or(type = 'RUN_WITHDRAWN') OVER (PARTITION BY run_id ORDER BY turn)
                            OR EXISTS (SELECT FROM event_log e WHERE e.type = 'RUN_WITHDRAWN' AND e.run_id = taken.run_id OFFSET 0))
                        THEN 'RUN_REGRADED' ELSE type END,
                   %1$s
            FROM taken WINDOW in_turn AS (ORDER BY turn)""".formatted(COPIED, AT_ONCE);

    @Scheduled(initialDelayString = "1s", fixedDelayString = "1s")
    public void numberAll() {
        boolean more = true;
        while (more && !Thread.currentThread().isInterrupted()) {
            more = numberSome() == AT_ONCE;
        }
    }

    /** Returns how many it numbered. */
    int numberSome() {
        if (jdbc.sql("SELECT turn FROM event_waiting ORDER BY turn LIMIT 1")
                .query(Long.class)
                .optional()
                .isEmpty()) {
            return 0;
        }
        return transaction.execute(status -> {
            // The queue is mostly dead rows, and the log soon outgrows what the planner knows of it.
            jdbc.sql("SELECT pg_advisory_xact_lock(hashtext('event_log')), set_config('enable_seqscan', 'off', true)")
                    .query()
                    .listOfRows();
            Instant now = clock.instant();
            // Ids keep up with the clock, so a database that is restored from a backup gives out none a second time.
            return jdbc.sql(MOVE)
                    .param("lastId", Math.max(lastId(), idAt(now)))
                    .param("now", Timestamp.from(now))
                    .update();
        });
    }

    /** Returns the newest id that was given out, even if its event has been removed. It is 0 before the first. */
    public long lastId() {
        return jdbc.sql(
                        "SELECT greatest((SELECT max(id) FROM event_log), (SELECT max(removed_id) FROM event_horizon), 0)")
                .query(Long.class)
                .single();
    }

    /** Tells whether an event can have had this id, if only in the database that a restore replaced. */
    boolean isPossible(long id) {
        return id <= idAt(clock.instant().plus(CLOCK_SLACK)) || id <= lastId();
    }

    private static long idAt(Instant time) {
        return time.toEpochMilli() * IDS_PER_MS;
    }
}
