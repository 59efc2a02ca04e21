package org.cellbench.edge;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.cellbench.protocol.WireName;

/** The edge agent's figures, for Prometheus. */
final class EdgeMeters {
    private static final String PREFIX = "cellbench.edge.";

    enum Refusal implements WireName {
        NO_LOGIN,
        CROWDED,
        BAD_LOGIN,
        THROTTLED_LOGIN,
        REVOKED,
        WRONG_TOPIC,
        TOO_LARGE,
        TOO_FAST,
        NO_ROOM,
        NOT_READING,
        BAD_PACKET,
        BAD_STATUS
    }

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Counter spooled = registry.counter(PREFIX + "messages.spooled");
    private final Counter forwarded = registry.counter(PREFIX + "messages.forwarded");
    private final Counter uplinkFailures = registry.counter(PREFIX + "uplink.failures");

    EdgeMeters() {
        // From zero, or Prometheus would miss the first of each.
        Stream.of(Refusal.values()).forEach(this::refusals);
        new JvmMemoryMetrics().bindTo(registry);
    }

    void gauge(String name, Supplier<Number> value) {
        Gauge.builder(PREFIX + name, value).register(registry);
    }

    void spooled(int messages) {
        spooled.increment(messages);
    }

    void forwarded(int messages) {
        forwarded.increment(messages);
    }

    void uplinkFailed() {
        uplinkFailures.increment();
    }

    void refused(Refusal reason) {
        refusals(reason).increment();
    }

    private Counter refusals(Refusal reason) {
        return registry.counter(PREFIX + "refusals", "reason", reason.wireName());
    }

    String scrape() {
        return registry.scrape();
    }
}
