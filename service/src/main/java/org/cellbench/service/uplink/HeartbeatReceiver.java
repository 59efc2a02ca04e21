package org.cellbench.service.uplink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.protocol.Topic;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.Uplink;
import org.cellbench.protocol.Wire;
import org.cellbench.service.commands.OpenStops;
import org.cellbench.service.edges.Edge;
import org.cellbench.service.edges.Edges;
import org.cellbench.service.replicas.ReplicaSignals;
import org.cellbench.service.testers.StatusReport;
import org.cellbench.service.testers.Tester;
import org.cellbench.service.testers.TesterStatuses;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Stores what an edge agent reports of itself and of its testers. */
@Service
@Transactional
class HeartbeatReceiver {
    private static final Logger LOG = LoggerFactory.getLogger(HeartbeatReceiver.class);

    private final Edges edges;
    private final OpenStops stops;
    private final ReplicaSignals signals;
    private final Clock clock;
    private final TesterStatuses statuses;

    HeartbeatReceiver(Edges edges, OpenStops stops, ReplicaSignals signals, Clock clock, TesterStatuses statuses) {
        this.statuses = statuses;
        this.stops = stops;
        this.edges = edges;
        this.signals = signals;
        this.clock = clock;
    }

    void take(long edgeId, Uplink.Heartbeat heartbeat) {
        Instant now = clock.instant();
        Edge edge = edges.require(edgeId);
        edge.heard(heartbeat, now);
        Map<String, StatusReport> newest = new TreeMap<>();
        for (Uplink.HeldStatus held : heartbeat.statuses()) {
            try {
                if (Topic.isTesterId(held.tester())) {
                    TesterStatus status = Wire.readStatus(held.json().getBytes(UTF_8));
                    newest.put(
                            held.tester(),
                            new StatusReport(held.tester(), status, now.toEpochMilli() - Math.max(0, held.ageMs())));
                }
            } catch (UnusableMessageException e) {
                LOG.debug("Ignoring a status of {}: {}", held.tester(), e.getMessage());
            }
        }
        List<String> endedStops = requireNonNullElse(heartbeat.endedStops(), List.of());
        if (!newest.isEmpty() || !endedStops.isEmpty()) {
            List<StatusReport> stored = statuses.store(edge.id(), edge.site(), List.copyOf(newest.values()));
            stops.follow(edge, stored, endedStops, now);
            stored.forEach(each -> signals.send(Tester.signalOf(each.tester())));
        }
    }
}
