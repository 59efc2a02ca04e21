package org.cellbench.service.operations;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.time.Clock;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.cellbench.service.edges.Edge;
import org.cellbench.service.edges.Edges;
import org.cellbench.service.roles.AllSites;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Exports each edge agent's last heartbeat as metrics, since Prometheus cannot reach one behind NAT. */
@Component
class EdgeGauges {

    private final Edges edges;
    private final Map<MultiGauge, ToDoubleFunction<Edge>> gauges = new LinkedHashMap<>();

    EdgeGauges(Edges edges, MeterRegistry meters, Clock clock) {
        this.edges = edges;
        Map.<String, ToDoubleFunction<Edge>>of(
                        "backlog.messages", Edge::backlogMessages,
                        "backlog.age.seconds", edge -> edge.backlogAgeMs() / 1000.0,
                        "spool.blocked", edge -> edge.spoolBlocked() ? 1 : 0,
                        "silent.seconds",
                                edge -> Duration.between(requireNonNull(edge.heardAt()), clock.instant())
                                                .toMillis()
                                        / 1000.0)
                .forEach((name, value) ->
                        gauges.put(MultiGauge.builder("cellbench.site." + name).register(meters), value));
    }

    @Scheduled(fixedDelayString = "${cellbench.alerts.sweep-period}")
    @AllSites
    void renew() {
        List<Edge> heard = edges.all().stream()
                .filter(edge -> edge.heardAt() != null && !edge.revoked())
                .toList();
        gauges.forEach((gauge, value) -> gauge.register(
                heard.stream()
                        .map(edge -> MultiGauge.Row.of(
                                Tags.of("site", edge.site().code(), "edge", String.valueOf(edge.id())),
                                value.applyAsDouble(edge)))
                        .toList(),
                true));
    }
}
