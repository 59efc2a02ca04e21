package org.cellbench.service.access;

import java.time.Duration;
import java.util.Map;
import org.cellbench.protocol.Secret;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** Rations tries at passwords, across all replicas. A try counts from its start, so that parallel ones gain nothing. */
@Repository
class Guesses {
    static final Duration WINDOW = Duration.ofMinutes(15);

    private static final int OF_NAME_AT_ADDRESS = 10;
    private static final int OF_ADDRESS = 50;
    /** Well above the first, so that one stranger cannot lock a user out. */
    private static final int OF_NAME = 100;

    private final JdbcClient jdbc;

    Guesses(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** False if there have been too many. A try that is refused does not prolong the wait. */
    boolean begin(String name, String address) {
        jdbc.sql("DELETE FROM sign_in_attempt WHERE made_at < now() - make_interval(secs => ?)")
                .param(WINDOW.toSeconds())
                .update();
        long id = jdbc.sql(
                        "INSERT INTO sign_in_attempt (name_hash, address, made_at) VALUES (:name, :address, now()) RETURNING id")
                .params(keys(name, address))
                .query(Long.class)
                .single();
        boolean allowed = jdbc.sql("""
                        SELECT count(*) FILTER (WHERE name_hash = :name AND address = :address) <= %d
                               AND count(*) FILTER (WHERE address = :address) <= %d
                               AND count(*) FILTER (WHERE name_hash = :name) <= %d
                        FROM sign_in_attempt""".formatted(OF_NAME_AT_ADDRESS, OF_ADDRESS, OF_NAME))
                .params(keys(name, address))
                .query(Boolean.class)
                .single();
        if (!allowed) {
            jdbc.sql("DELETE FROM sign_in_attempt WHERE id = ?").param(id).update();
        }
        return allowed;
    }

    void succeeded(String name, String address) {
        jdbc.sql("DELETE FROM sign_in_attempt WHERE name_hash = :name AND address = :address")
                .params(keys(name, address))
                .update();
    }

    private static Map<String, String> keys(String name, String address) {
        return Map.of("name", Secret.hash(Account.keyOf(name)), "address", address);
    }
}
