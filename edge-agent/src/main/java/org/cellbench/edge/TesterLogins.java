package org.cellbench.edge;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.cellbench.protocol.Secret;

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

    boolean accepts(String tester, String password) {
        String hash = hashes.get(tester);
        return hash != null && Secret.matches(password, hash);
    }

    /** Asks the service before it says no, so that a tester added a moment ago gets in. */
    CompletableFuture<Boolean> signIn(String tester, String password) {
        if (accepts(tester, password)) {
            return CompletableFuture.completedFuture(true);
        }
        CompletableFuture<Boolean> refreshed = requireNonNull(nextRefresh.get()).copy();
        wanted.signal();
        return refreshed
                .completeOnTimeout(false, SIGN_IN_WAIT_MS, TimeUnit.MILLISECONDS)
                .thenApply(unused -> accepts(tester, password));
    }

    void refresh() throws IOException, SQLException, InterruptedException {
        CompletableFuture<Boolean> waiting = requireNonNull(nextRefresh.getAndSet(new CompletableFuture<>()));
        try {
            Map<String, String> fresh = Map.copyOf(service.credentials().passwordHashes());
            if (!fresh.equals(hashes)) {
                spool.replacePasswordHashes(fresh);
                hashes = fresh;
            }
        } finally {
            waiting.complete(true);
        }
        Thread.sleep(SHORTEST_PERIOD_MS);
        wanted.await(REFRESH_PERIOD);
    }
}
