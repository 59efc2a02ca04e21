package org.cellbench.service.webhooks;

import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.cellbench.service.webhooks.Webhook.WebhookState;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Gives each webhook to one sender at a time, on whichever replica. A lease is a row's columns and not a lock, so that no
 * database connection waits for a receiver. It runs out by itself if its replica dies.
 */
@Component
record WebhookLeases(JdbcClient jdbc, Clock clock) {
    static final Duration LENGTH = Duration.ofSeconds(30);

    private static final String IS_DUE = "state = 'ACTIVE' AND coalesce(retry_at <= :now, true)";
    private static final String IS_FREE = "coalesce(leased_until <= :now, true)";

    /** The webhook as it stood when the lease was taken or renewed. */
    record Lease(
            long id,
            UUID lease,
            Instant leasedUntil,
            String url,
            String secret,
            @Nullable Long siteId,
            long lastEventId,
            int failures) {
        @Override
        public String toString() {
            return "lease of webhook " + id;
        }
    }

    record Place(long id, @Nullable Long siteId, long lastEventId) {}

    /** Returns the webhooks that may be sent to now, and that nobody is sending to. */
    List<Place> free() {
        return jdbc.sql("SELECT id, site_id, last_event_id FROM webhook WHERE " + IS_DUE + " AND " + IS_FREE)
                .param("now", Timestamp.from(clock.instant()))
                .query(Place.class)
                .list();
    }

    /** Takes or renews the lease. Returns nothing if another holds it, or if the webhook may not be sent to now. */
    Optional<Lease> take(long id, UUID holder) {
        Instant now = clock.instant();
        return jdbc.sql("UPDATE webhook SET lease = :holder, leased_until = :until WHERE id = :id AND " + IS_DUE
                        + " AND (lease = :holder OR " + IS_FREE + ") RETURNING *")
                .param("id", id)
                .param("holder", holder)
                .param("now", Timestamp.from(now))
                .param("until", Timestamp.from(now.plus(LENGTH)))
                .query(Lease.class)
                .optional();
    }

    void markDelivered(Lease lease, long eventId) {
        update(lease, "last_event_id = :event, failures = 0, retry_at = NULL")
                .param("event", eventId)
                .update();
    }

    void markFailed(Lease lease, Instant retryAt) {
        update(lease, "failures = failures + 1, retry_at = :retryAt")
                .param("retryAt", Timestamp.from(retryAt))
                .update();
    }

    void stop(Lease lease, WebhookState because) {
        update(lease, "state = :state, retry_at = NULL")
                .param("state", because.name())
                .update();
    }

    void release(long id, UUID holder) {
        jdbc.sql("UPDATE webhook SET lease = NULL, leased_until = NULL WHERE id = ? AND lease = ?")
                .params(id, holder)
                .update();
    }

    /** Changes nothing if the event has been skipped meanwhile, or if another sender has taken over. */
    private JdbcClient.StatementSpec update(Lease lease, String columns) {
        return jdbc.sql("UPDATE webhook SET " + columns
                        + " WHERE id = :id AND lease = :holder AND last_event_id = :last")
                .param("id", lease.id())
                .param("holder", lease.lease())
                .param("last", lease.lastEventId());
    }
}
