package org.cellbench.service.ingest;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.web.ConcurrencyLimiter;
import org.springframework.stereotype.Component;

/**
 * Gives turns to the batches that are stored in a transaction of their own. Backlog never takes every turn, and gets none
 * while many live batches wait. No site takes every place in a queue.
 * A batch that finds no place is refused at once, and stays in its agent's spool.
 */
@Component
class BatchTurns {
    static final int AT_ONCE = 3;
    static final int BACKLOG_AT_ONCE = 2;
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(4);
    private static final String BUSY = "error.busy";

    private final Places livePlaces;
    private final Places backlogPlaces;
    private final ConcurrencyLimiter storing = new ConcurrencyLimiter(AT_ONCE, LONGEST_WAIT);
    private final ConcurrencyLimiter storingBacklog = new ConcurrencyLimiter(BACKLOG_AT_ONCE, LONGEST_WAIT);

    BatchTurns(MeterRegistry meters) {
        livePlaces = new Places(24, 8, meters.counter("cellbench.batches.refused", "kind", "live"));
        backlogPlaces = new Places(5, 2, meters.counter("cellbench.batches.refused", "kind", "backlog"));
    }

    void inTurn(Delivery delivery, Runnable store) {
        if (delivery.backlog() && livePlaces.areMoreThanHalfTaken()) {
            throw backlogPlaces.refusal();
        }
        try (var place = (delivery.backlog() ? backlogPlaces : livePlaces).take(delivery.siteId());
                var backlogTurn = delivery.backlog() ? storingBacklog.acquire(BUSY) : null;
                var turn = storing.acquire(BUSY)) {
            store.run();
        }
    }

    /** Counts the batches that are waiting or being stored. */
    private static final class Places {
        private final int inAll;
        private final int forOneSite;
        private final Counter refused;
        private final Map<Long, Integer> bySite = new HashMap<>();
        private int taken;

        Places(int inAll, int forOneSite, Counter refused) {
            this.inAll = inAll;
            this.forOneSite = forOneSite;
            this.refused = refused;
        }

        synchronized ConcurrencyLimiter.Permit take(long siteId) {
            if (taken == inAll || bySite.getOrDefault(siteId, 0) == forOneSite) {
                throw refusal();
            }
            taken++;
            bySite.merge(siteId, 1, Integer::sum);
            return () -> release(siteId);
        }

        /** One site alone cannot make this true. */
        synchronized boolean areMoreThanHalfTaken() {
            return taken > inAll / 2;
        }

        RefusedException refusal() {
            refused.increment();
            return RefusedException.tooMany(BUSY);
        }

        private synchronized void release(long siteId) {
            taken--;
            bySite.computeIfPresent(siteId, (site, count) -> count == 1 ? null : count - 1);
        }
    }
}
