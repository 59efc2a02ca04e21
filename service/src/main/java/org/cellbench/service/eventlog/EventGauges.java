package org.cellbench.service.eventlog;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.concurrent.atomic.AtomicLong;
import org.cellbench.service.events.Sweep;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Exports the size of the log as metrics. A sweep reads it, so that a scrape needs no database. */
@Component
class EventGauges {
    private final JdbcClient jdbc;
    private final AtomicLong kept = new AtomicLong();
    private final AtomicLong waiting = new AtomicLong();

    EventGauges(JdbcClient jdbc, MeterRegistry meters) {
        this.jdbc = jdbc;
        Gauge.builder("cellbench.events.kept", kept, AtomicLong::doubleValue).register(meters);
        Gauge.builder("cellbench.events.waiting", waiting, AtomicLong::doubleValue)
                .register(meters);
    }

    @Sweep
    void renew() {
        kept.set(jdbc.sql("""
                SELECT coalesce((SELECT position FROM event_log ORDER BY id DESC LIMIT 1)
                                - (SELECT position FROM event_log ORDER BY id LIMIT 1) + 1, 0)""").query(Long.class).single());
        waiting.set(
                jdbc.sql("SELECT count(*) FROM event_waiting").query(Long.class).single());
    }
}
