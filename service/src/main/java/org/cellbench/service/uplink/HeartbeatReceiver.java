package org.cellbench.service.uplink;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cellbench.protocol.Topic;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.Uplink;
import org.cellbench.protocol.Wire;
import org.cellbench.service.commands.OpenStops;
import org.cellbench.service.database.GroupCommit;
import org.cellbench.service.edges.EdgeTraffic;
import org.cellbench.service.replicas.ReplicaSignals;
import org.cellbench.service.testers.StatusReport;
import org.cellbench.service.testers.Tester;
import org.cellbench.service.testers.TesterStatuses;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;

/** Stores what edge agents report of themselves and of their testers. */
@Service
class HeartbeatReceiver {
    private static final Logger LOG = LoggerFactory.getLogger(HeartbeatReceiver.class);
    private static final int STATUSES_IN_A_GROUP = 1_000;

    private record Heard(EdgeTraffic.Beat beat, List<StatusReport> statuses) {}

    private final EdgeTraffic edges;
    private final OpenStops stops;
    private final ReplicaSignals signals;
    private final Clock clock;
    private final TesterStatuses statuses;
    private final TransactionTemplate transaction;
    private final GroupCommit<Heard> groups;

    HeartbeatReceiver(
            EdgeTraffic edges,
            OpenStops stops,
            ReplicaSignals signals,
            Clock clock,
            TesterStatuses statuses,
            TransactionTemplate transaction,
            JdbcClient jdbc) {
        this.statuses = statuses;
        this.stops = stops;
        this.edges = edges;
        this.signals = signals;
        this.clock = clock;
        this.transaction = transaction;
        this.groups = new GroupCommit<>(
                transaction, jdbc, this::store, heard -> 1 + heard.statuses().size(), STATUSES_IN_A_GROUP);
    }

    void take(long edgeId, Uplink.Heartbeat heartbeat) {
        var beat = new EdgeTraffic.Beat(edgeId, edges.siteIdOf(edgeId), heartbeat, clock.instant());
        Heard heard = new Heard(beat, read(beat));
        if (!groups.tryStore(heard)) {
            transaction.executeWithoutResult(status -> store(List.of(heard)));
        }
    }

    private static List<StatusReport> read(EdgeTraffic.Beat beat) {
        List<StatusReport> reports = new ArrayList<>();
        for (Uplink.HeldStatus held : beat.heartbeat().statuses()) {
            try {
                if (Topic.isTesterId(held.tester())) {
                    reports.add(new StatusReport(
                            beat.edgeId(),
                            beat.siteId(),
                            held.tester(),
                            Wire.readStatus(held.json().getBytes(UTF_8)),
                            beat.at().toEpochMilli() - Math.max(0, held.ageMs())));
                }
            } catch (UnusableMessageException e) {
                LOG.debug("Ignoring a status of {}: {}", held.tester(), e.getMessage());
            }
        }
        return reports;
    }

    /** Rows are written in a fixed order, so that two replicas do not deadlock. */
    private void store(List<Heard> group) {
        Map<Long, EdgeTraffic.Beat> beats = new TreeMap<>();
        Map<String, StatusReport> newest = new TreeMap<>();
        for (Heard heard : group) {
            beats.put(heard.beat().edgeId(), heard.beat());
            // Another site's claim to a tester must not displace its own site's.
            heard.statuses().forEach(each -> newest.put(each.tester() + " " + each.siteId(), each));
        }
        edges.record(beats.values());
        List<StatusReport> stored = statuses.store(List.copyOf(newest.values()));
        stops.follow(group.stream().map(Heard::beat).toList(), stored, clock.instant());
        stored.forEach(each -> signals.send(Tester.signalOf(each.tester())));
    }
}
