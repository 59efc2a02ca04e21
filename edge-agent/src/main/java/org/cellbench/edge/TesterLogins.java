package org.cellbench.edge;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;

/** Checks testers' passwords against a local copy of their hashes, which follows the service whenever it answers. */
final class TesterLogins {
    private static final Duration REFRESH_PERIOD = Duration.ofSeconds(15);
    private static final long SHORTEST_PERIOD_MS = 200;
    private static final long SIGN_IN_WAIT_MS = 2_000;

    private final ServiceClient service;
    private final Spool spool;
    private final Wakeup wanted = new Wakeup();
    private final AtomicReference<CompletableFuture<Boolean>> nextRefresh =
            new AtomicReference<>(new CompletableFuture<>());
    private volatile Map<String, String> hashes;

    TesterLogins(ServiceClient service, Spool spool) throws SQLException {
        this.service = service;
        this.spool = spool;
        this.hashes = spool.passwordHashes();
    }

    /** Hashes are compared, so the time that it takes gives no password away. */
    boolean accepts(String tester, String passwordHash) {
        return passwordHash.equals(hashes.get(tester));
    }

    /** Completes once the service has been asked, or has been waited for long enough. */
    CompletableFuture<Boolean> refreshSoon() {
        CompletableFuture<Boolean> refreshed = requireNonNull(nextRefresh.get()).copy();
        hasten();
        return refreshed.completeOnTimeout(false, SIGN_IN_WAIT_MS, TimeUnit.MILLISECONDS);
    }

    void hasten() {
        wanted.signal();
    }

    void refresh() throws IOException, SQLException, InterruptedException {
        CompletableFuture<Boolean> waiting = requireNonNull(nextRefresh.getAndSet(new CompletableFuture<>()));
        try {
            Map<String, String> fresh = Map.copyOf(service.credentials().passwordHashes());
            // Before it is saved, so that a revocation holds on a full disk too.
            hashes = fresh;
            if (!fresh.equals(spool.passwordHashes())) {
                spool.replacePasswordHashes(fresh);
            }
        } finally {
            waiting.complete(true);
        }
        Thread.sleep(SHORTEST_PERIOD_MS);
        wanted.await(REFRESH_PERIOD);
    }
}
