package org.cellbench.service.access;

import java.time.Clock;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.cellbench.service.database.Workload;
import org.cellbench.service.events.Sweep;
import org.cellbench.service.replicas.ReplicaSignals;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.web.Credential;
import org.cellbench.service.web.OpenResponses;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Ends the open responses of a session or a token that has gone, or whose user has lost a right. */
@Component
class LapsedAccess {
    private static final Logger LOG = LoggerFactory.getLogger(LapsedAccess.class);

    /** The database's triggers send it, so a change by the command line or by Spring Session is heard too. */
    private static final String SIGNAL = "access";

    private final OpenResponses responses;
    private final ApiTokens tokens;
    private final JdbcClient jdbc;
    private final Clock clock;
    private final AtomicBoolean planned = new AtomicBoolean();

    LapsedAccess(
            OpenResponses responses,
            ApiTokens tokens,
            JdbcClient jdbc,
            Clock clock,
            ReplicaSignals signals,
            @Qualifier("applicationTaskExecutor") AsyncTaskExecutor executor) {
        this.responses = responses;
        this.tokens = tokens;
        this.jdbc = jdbc;
        this.clock = clock;
        signals.listen(SIGNAL, () -> {
            if (planned.compareAndSet(false, true)) {
                executor.execute(this::review);
            }
        });
    }

    /** The sweep finds a session that has timed out, and a response that opened just as the signal passed. */
    @Sweep
    synchronized void review() {
        planned.set(false);
        try {
            // The exports that are to be ended may hold the shared connections.
            Workload.UPLINK.run(() -> responses.endLapsed(this::lapsedAmong));
        } catch (DataAccessException e) {
            LOG.debug("The next sweep will check the open responses", e);
        }
    }

    private Set<Credential> lapsedAmong(Set<Credential> open) {
        Map<String, Object> ofTokens = tokens.ownersOf(keys(open, Credential.Kind.TOKEN));
        Map<String, Object> ofSessions = usersOf(keys(open, Credential.Kind.SESSION));
        return open.stream()
                .filter(each -> !holds(
                        each.owner(), (each.kind() == Credential.Kind.TOKEN ? ofTokens : ofSessions).get(each.key())))
                .collect(Collectors.toSet());
    }

    private static String[] keys(Set<Credential> open, Credential.Kind kind) {
        return open.stream()
                .filter(each -> each.kind() == kind)
                .map(Credential::key)
                .toArray(String[]::new);
    }

    private Map<String, Object> usersOf(String[] sessionIds) {
        Map<String, Object> users = new HashMap<>();
        jdbc.sql("""
                        SELECT s.session_id, u.* FROM spring_session s JOIN app_user u ON u.name = s.principal_name
                        WHERE s.session_id = ANY (?::char(36)[]) AND s.expiry_time > ?""").param(sessionIds).param(clock.millis()).query(row -> {
            users.put(row.getString("session_id"), Account.read(row, 0).caller());
        });
        return users;
    }

    /** A user who has only gained rights keeps what is open. */
    private static boolean holds(Object before, @Nullable Object now) {
        if (before instanceof Caller was && now instanceof Caller is) {
            return was.role() != null && is.is(was.role()) && (is.equals(was) || is.covers(was));
        }
        return before.equals(now);
    }
}
