package org.cellbench.edge;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.cellbench.protocol.Uplink;

/** Checks the passwords of testers and feeds against a local copy of their hashes, which follows the service whenever it answers. */
final class Logins {
    private static final Duration REFRESH_PERIOD = Duration.ofSeconds(15);
    private static final long SHORTEST_PERIOD_MS = 200;
    private static final long SIGN_IN_WAIT_MS = 2_000;

    private final ServiceClient service;
    private final Spool spool;
    private final Wakeup wanted = new Wakeup();
    private final AtomicReference<CompletableFuture<Boolean>> nextRefresh =
            new AtomicReference<>(new CompletableFuture<>());
    private volatile Map<String, Spool.Login> byName = Map.of();
    private volatile Map<String, String> feedsByTopic = Map.of();

    Logins(ServiceClient service, Spool spool) throws SQLException {
        this.service = service;
        this.spool = spool;
        use(spool.logins());
    }

    /** Hashes are compared, so the time that it takes gives no password away. */
    boolean accepts(String name, String passwordHash) {
        Spool.Login login = byName.get(name);
        return login != null && passwordHash.equals(login.passwordHash());
    }

    boolean isTopicOfFeed(String name, String topic) {
        Spool.Login login = byName.get(name);
        return login != null && topic.equals(login.feedTopic());
    }

    /** Gives the name of each feed by its topic. */
    Map<String, String> feedsByTopic() {
        return feedsByTopic;
    }

    private void use(Map<String, Spool.Login> logins) {
        Map<String, String> feeds = new HashMap<>();
        logins.forEach(
                (name, login) -> Optional.ofNullable(login.feedTopic()).ifPresent(topic -> feeds.put(topic, name)));
        byName = logins;
        feedsByTopic = feeds;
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
            Uplink.Credentials given = service.credentials();
            Map<String, Spool.Login> fresh = new HashMap<>();
            given.passwordHashes().forEach((tester, hash) -> fresh.put(tester, new Spool.Login(hash, null)));
            Optional.ofNullable(given.feeds())
                    .ifPresent(feeds -> feeds.forEach(
                            (name, feed) -> fresh.put(name, new Spool.Login(feed.passwordHash(), feed.topic()))));
            // Before it is saved, so that a revocation holds on a full disk too.
            use(fresh);
            if (!fresh.equals(spool.logins())) {
                spool.replaceLogins(fresh);
            }
        } finally {
            waiting.complete(true);
        }
        Thread.sleep(SHORTEST_PERIOD_MS);
        wanted.await(UplinkPace.jittered(REFRESH_PERIOD));
    }
}
