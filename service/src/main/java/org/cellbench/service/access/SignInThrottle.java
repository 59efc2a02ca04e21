package org.cellbench.service.access;

import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import org.cellbench.protocol.Secret;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Limits password attempts across all replicas. An attempt counts when it starts, so parallel ones all count. */
@Component
record SignInThrottle(JdbcClient jdbc, Clock clock) {
    static final Duration WINDOW = Duration.ofMinutes(15);

    private static final int MAX_PER_NAME_AND_ADDRESS = 10;
    private static final int MAX_PER_ADDRESS = 50;
    /** This is well above the limit for one address, so that one stranger cannot lock a user out. */
    private static final int MAX_PER_NAME = 100;

    /** This counts all addresses together, since only someone signed in as that user can change a password. */
    private static final int MAX_PASSWORD_CHANGES = 10;

    /** Returns false if there have been too many attempts. A refused attempt does not prolong the wait. */
    boolean begin(String name, String address) {
        return begin(name, address, false, """
                count(*) FILTER (WHERE name_hash = :name AND address = :address) <= %d
                AND count(*) FILTER (WHERE address = :address) <= %d
                AND count(*) FILTER (WHERE name_hash = :name) <= %d""".formatted(MAX_PER_NAME_AND_ADDRESS, MAX_PER_ADDRESS, MAX_PER_NAME));
    }

    /** Counts an attempt in the form that changes a password. These attempts never block a sign-in. */
    boolean beginChange(String name, String address) {
        return begin(name, address, true, "count(*) FILTER (WHERE name_hash = :name) <= " + MAX_PASSWORD_CHANGES);
    }

    private boolean begin(String name, String address, boolean ofChange, String withinLimits) {
        jdbc.sql("DELETE FROM sign_in_attempt WHERE made_at < ?")
                .param(Timestamp.from(clock.instant().minus(WINDOW)))
                .update();
        long id = jdbc.sql(
                        "INSERT INTO sign_in_attempt (name_hash, address, of_change, made_at) VALUES (:name, :address, :ofChange, :now) RETURNING id")
                .param("now", Timestamp.from(clock.instant()))
                .params(keys(name, address))
                .param("ofChange", ofChange)
                .query(Long.class)
                .single();
        boolean allowed = jdbc.sql("SELECT " + withinLimits + " FROM sign_in_attempt WHERE of_change = :ofChange")
                .params(keys(name, address))
                .param("ofChange", ofChange)
                .query(Boolean.class)
                .single();
        if (!allowed) {
            jdbc.sql("DELETE FROM sign_in_attempt WHERE id = ?").param(id).update();
        }
        return allowed;
    }

    void succeeded(String name, String address) {
        jdbc.sql("DELETE FROM sign_in_attempt WHERE name_hash = :name AND address = :address AND NOT of_change")
                .params(keys(name, address))
                .update();
    }

    private static Map<String, String> keys(String name, String address) {
        return Map.of("name", Secret.hash(Account.keyOf(name)), "address", address);
    }
}
