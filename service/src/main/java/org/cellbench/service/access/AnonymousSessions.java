package org.cellbench.service.access;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Limits the sessions that have no user. Only a form that waits for its sender to sign in again needs one. */
@Component
class AnonymousSessions {
    private static final int MOST = 200;

    /** A flood cannot push out a form that is younger than this. */
    private static final Duration SAFE = Duration.ofMinutes(15);

    private final JdbcClient jdbc;
    private final Clock clock;
    private final Counter refused;

    AnonymousSessions(JdbcClient jdbc, Clock clock, MeterRegistry meters) {
        this.jdbc = jdbc;
        this.clock = clock;
        refused = meters.counter("cellbench.refusals", "reason", "form_not_kept");
        Gauge.builder("cellbench.anonymous.sessions", this::count).register(meters);
    }

    /** Returns false if there is no room for another. Requests at the same moment may each take the last place. */
    boolean makeRoom() {
        if (count() < MOST) {
            return true;
        }
        jdbc.sql("DELETE FROM spring_session WHERE principal_name IS NULL AND creation_time < ?")
                .param(clock.millis() - SAFE.toMillis())
                .update();
        boolean hasRoom = count() < MOST;
        if (!hasRoom) {
            refused.increment();
        }
        return hasRoom;
    }

    private long count() {
        return jdbc.sql("SELECT count(*) FROM spring_session WHERE principal_name IS NULL")
                .query(Long.class)
                .single();
    }
}
