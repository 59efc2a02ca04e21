package org.cellbench.service.eventlog;

import java.sql.Timestamp;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.cellbench.service.events.Sweep;
import org.cellbench.service.standings.StandingQueries;
import org.cellbench.service.standings.Standings;
import org.cellbench.service.standings.StandingsRenewed;
import org.springframework.context.event.EventListener;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Writes an event when a battery's task differs from the one that was last told. A trigger could not, since a task also
 * depends on the time. This always runs under the lock of {@link Standings}, so no change is told twice.
 */
@Component
record TaskEvents(JdbcClient jdbc, Standings standings, Clock clock) {
    private static final int AT_ONCE = 500;

    /** Every good test moves the due date of a battery that has nothing to do, and that is no news. */
    private static final String TELL = """
            WITH changed AS (
                SELECT f.*, told.task AS previous_task, told.site_id AS previous_site_id
                FROM unnest(:ids::bigint[]) AS renewed (id)
                CROSS JOIN LATERAL (
                    SELECT battery_id, site_id, due_at, %s AS task, cause, bank_action, bank_id, asset, simulated
                    FROM standing f WHERE battery_id = renewed.id OFFSET 0) f
                LEFT JOIN LATERAL (SELECT * FROM told_task WHERE battery_id = renewed.id OFFSET 0) told ON true
                WHERE (f.site_id, f.due_at, f.task, f.cause, f.bank_action)
                      IS DISTINCT FROM (told.site_id, told.due_at, told.task, told.cause, told.bank_action)),
            remembered AS (
                INSERT INTO told_task SELECT battery_id, site_id, due_at, task, cause, bank_action FROM changed
                ON CONFLICT (battery_id) DO UPDATE SET (site_id, due_at, task, cause, bank_action)
                    = (excluded.site_id, excluded.due_at, excluded.task, excluded.cause, excluded.bank_action))
            INSERT INTO event_waiting (type, battery, bank, site_id, asset, bank_id, simulated, task, previous_task, cause, due_at, bank_action)
            SELECT CASE WHEN task = previous_task THEN 'TASK_UPDATED' ELSE 'TASK_CHANGED' END,
                   (SELECT tag FROM battery WHERE id = c.battery_id), (SELECT name FROM bank WHERE id = c.bank_id),
                   site_id, asset, bank_id, simulated, task, previous_task, cause, due_at, bank_action
            FROM changed c
            WHERE task IS DISTINCT FROM previous_task OR site_id <> previous_site_id OR task NOT IN ('NONE', 'RETIRED')
            ORDER BY battery_id""".formatted(StandingQueries.TASK);

    private static final String CHANGED_BY_TIME = """
            (SELECT battery_id FROM told_task WHERE task = 'NONE' AND due_at < %1$s ORDER BY due_at LIMIT %2$d) UNION ALL
            (SELECT battery_id FROM told_task WHERE task = 'RETEST' AND due_at < :now::timestamptz ORDER BY due_at LIMIT %2$d)""".formatted(StandingQueries.NOTICE_UNTIL, AT_ONCE);

    @EventListener
    void on(StandingsRenewed event) {
        tell(event.batteryIds(), clock.instant());
    }

    /** A retest comes near, and then becomes overdue, with no change to its battery's standing. */
    @Sweep
    void sweep() {
        Instant now = clock.instant();
        List<Long> done = List.of();
        while (!Thread.currentThread().isInterrupted()) {
            List<Long> due = jdbc.sql(CHANGED_BY_TIME)
                    .param("now", Timestamp.from(now))
                    .query((row, number) -> row.getLong(1))
                    .list();
            // A battery that has lost its standing would stay due, and must not keep the sweep going.
            if (due.isEmpty() || due.equals(done)) {
                return;
            }
            standings.inLockedTransaction(() -> tell(due, now));
            done = due;
        }
    }

    private void tell(List<Long> batteryIds, Instant now) {
        jdbc.sql(TELL)
                .param("ids", batteryIds.stream().mapToLong(id -> id).distinct().toArray())
                .param("now", Timestamp.from(now))
                .update();
    }
}
