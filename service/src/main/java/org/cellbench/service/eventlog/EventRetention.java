package org.cellbench.service.eventlog;

import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import org.cellbench.service.events.Sweep;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** Removes the oldest events, and notes for each site how far that went. */
@Component
record EventRetention(JdbcClient jdbc, TransactionTemplate transaction, EventProperties settings, Clock clock) {
    private static final int AT_ONCE = 10_000;

    private static final String LAST_SURPLUS_ID = """
            SELECT max(id) FROM (SELECT id, position, at FROM event_log ORDER BY id LIMIT :oldest) oldest
            WHERE at < :keptSince OR position <= (SELECT position FROM event_log ORDER BY id DESC LIMIT 1) - :maxKept""";

    private static final String REMOVE = """
            WITH removed AS (DELETE FROM event_log WHERE id <= ? RETURNING site_id, id)
            INSERT INTO event_horizon SELECT site_id, max(id) FROM removed GROUP BY site_id
            ON CONFLICT (site_id) DO UPDATE SET removed_id = excluded.removed_id""";

    @Sweep
    void removeSurplus() {
        boolean more = true;
        while (more && !Thread.currentThread().isInterrupted()) {
            more = lastSurplusIdAmong(1).isPresent() && transaction.execute(status -> removeSome());
        }
    }

    /** Returns false if another replica is doing it. */
    private boolean removeSome() {
        boolean locked = jdbc.sql("SELECT pg_try_advisory_xact_lock(hashtext('event_horizon'))")
                .query(Boolean.class)
                .single();
        if (locked) {
            lastSurplusIdAmong(AT_ONCE)
                    .ifPresent(id -> jdbc.sql(REMOVE).param(id).update());
        }
        return locked;
    }

    private Optional<Long> lastSurplusIdAmong(int oldest) {
        return jdbc.sql(LAST_SURPLUS_ID)
                .param("oldest", oldest)
                .param("keptSince", Timestamp.from(clock.instant().minus(Duration.ofDays(settings.keptDays()))))
                .param("maxKept", settings.maxKept())
                .query(Long.class)
                .optional();
    }
}
