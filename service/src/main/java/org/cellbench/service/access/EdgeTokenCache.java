package org.cellbench.service.access;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.cellbench.service.replicas.ReplicaSignals;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Remembers whose each edge agent's token is, since every agent makes several requests a second. */
@Component
class EdgeTokenCache {
    private static final String REVOKED_SIGNAL = "edge-token-revoked";

    /** A replica that misses the signal accepts a revoked token for no longer than this. */
    private static final Duration LIFE = Duration.ofSeconds(5);

    private record Known(EdgeIdentity edge, long askedNanos) {}

    private final ReplicaSignals signals;
    private volatile Map<String, Known> byHash = new ConcurrentHashMap<>();

    EdgeTokenCache(ReplicaSignals signals) {
        this.signals = signals;
        signals.listen(REVOKED_SIGNAL, this::forgetAll);
    }

    /** An answer that was read before a revocation goes into the map that the revocation has thrown away. */
    Optional<Object> ownerOf(String hash, Supplier<Optional<Object>> lookUp) {
        Map<String, Known> present = byHash;
        long nowNanos = System.nanoTime();
        Known known = present.get(hash);
        if (known != null && nowNanos - known.askedNanos() < LIFE.toNanos()) {
            return Optional.of(known.edge());
        }
        Optional<Object> owner = lookUp.get();
        if (owner.orElse(null) instanceof EdgeIdentity edge) {
            present.put(hash, new Known(edge, nowNanos));
        }
        return owner;
    }

    /** Makes every replica forget, once the caller's transaction has committed. */
    void forgetAfterCommit() {
        signals.send(REVOKED_SIGNAL);
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void afterCommit() {
                forgetAll();
            }
        });
    }

    private void forgetAll() {
        byHash = new ConcurrentHashMap<>();
    }
}
