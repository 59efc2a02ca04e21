package org.cellbench.service.uplink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.protocol.Topic;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.Uplink;
import org.cellbench.protocol.Wire;
import org.cellbench.service.commands.OpenStops;
import org.cellbench.service.edges.Edge;
import org.cellbench.service.edges.Edges;
import org.cellbench.service.replicas.ReplicaSignals;
import org.cellbench.service.testers.Tester;
import org.cellbench.service.testers.TesterBooted;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Takes in what an edge agent reports of itself and of its testers. Each sends a status a second, so all go in one statement. */
@Service
@Transactional
public class HeartbeatReceiver {
    private static final Logger LOG = LoggerFactory.getLogger(HeartbeatReceiver.class);

    public record Report(String tester, TesterStatus status, long atUnixMs) {
        public Instant at() {
            return Instant.ofEpochMilli(atUnixMs);
        }

        /** Null unless the status also says when that boot began. */
        @Nullable
        String boot() {
            return status.uptimeMs() == null ? null : status.boot();
        }

        @Nullable
        Long poweredUnixMs() {
            Long uptimeMs = status.uptimeMs();
            return uptimeMs == null || status.boot() == null ? null : atUnixMs - uptimeMs;
        }
    }

    private final Edges edges;
    private final OpenStops stops;
    private final JdbcClient jdbc;
    private final ReplicaSignals signals;
    private final ApplicationEventPublisher events;
    private final Clock clock;

    HeartbeatReceiver(
            Edges edges,
            OpenStops stops,
            JdbcClient jdbc,
            ReplicaSignals signals,
            ApplicationEventPublisher events,
            Clock clock) {
        this.stops = stops;
        this.edges = edges;
        this.jdbc = jdbc;
        this.signals = signals;
        this.events = events;
        this.clock = clock;
    }

    void take(long edgeId, Uplink.Heartbeat heartbeat) {
        Instant now = clock.instant();
        Edge edge = edges.require(edgeId);
        edge.heard(heartbeat, now);
        Map<String, Report> newest = new TreeMap<>();
        for (Uplink.HeldStatus held : heartbeat.statuses()) {
            try {
                if (Topic.isTesterId(held.tester())) {
                    TesterStatus status = Wire.readStatus(held.json().getBytes(UTF_8));
                    newest.put(
                            held.tester(),
                            new Report(held.tester(), status, now.toEpochMilli() - Math.max(0, held.ageMs())));
                }
            } catch (UnusableMessageException e) {
                LOG.debug("Ignoring a status of {}: {}", held.tester(), e.getMessage());
            }
        }
        List<String> endedStops = requireNonNullElse(heartbeat.endedStops(), List.of());
        if (!newest.isEmpty() || !endedStops.isEmpty()) {
            List<Report> stored = store(edge, List.copyOf(newest.values()));
            recordReplies(stored.stream()
                    .filter(each -> each.status().reply() != null)
                    .toList());
            stops.follow(
                    edge, stored.stream().collect(Collectors.toMap(Report::tester, each -> each)), endedStops, now);
            stored.forEach(each -> signals.send(Tester.signalOf(each.tester())));
        }
    }

    /** Returns those of the site's own testers, less the revoked. */
    private List<Report> store(Edge edge, List<Report> reports) {
        List<Report> stored = new ArrayList<>();
        List<TesterBooted> booted = new ArrayList<>();
        jdbc.sql("""
                        UPDATE tester t SET status = s.status, status_at = to_timestamp(s.at_ms / 1e3),
                            parting_status = CASE WHEN NOT s.online THEN coalesce(t.parting_status, t.status) END,
                            parting_status_at = CASE WHEN NOT s.online THEN coalesce(t.parting_status_at, t.status_at) END,
                            edge_id = CASE WHEN s.online THEN ? ELSE t.edge_id END,
                            boot = coalesce(s.boot, t.boot), powered_at = coalesce(to_timestamp(s.powered_ms / 1e3), t.powered_at)
                        FROM unnest(?::text[], ?::jsonb[], ?::boolean[], ?::bigint[], ?::text[], ?::bigint[])
                            WITH ORDINALITY AS s (id, status, online, at_ms, boot, powered_ms, place)
                        WHERE t.id = s.id AND t.site_id = ? AND t.revoked_at IS NULL
                        RETURNING place, s.boot IS NOT NULL AND s.boot IS DISTINCT FROM (SELECT boot FROM tester was WHERE was.id = s.id)""")
                .param(edge.id())
                .param(reports.stream().map(Report::tester).toArray(String[]::new))
                .param(reports.stream()
                        .map(each -> new String(Wire.write(each.status()), UTF_8))
                        .toArray(String[]::new))
                .param(reports.stream().map(each -> each.status().online()).toArray(Boolean[]::new))
                .param(reports.stream().mapToLong(Report::atUnixMs).toArray())
                .param(reports.stream().map(each -> each.boot()).toArray(String[]::new))
                .param(reports.stream().map(each -> each.poweredUnixMs()).toArray(Long[]::new))
                .param(edge.site().id())
                .query(row -> {
                    Report report = reports.get(row.getInt(1) - 1);
                    stored.add(report);
                    if (row.getBoolean(2)) {
                        booted.add(new TesterBooted(
                                report.tester(),
                                requireNonNull(report.boot()),
                                Instant.ofEpochMilli(requireNonNull(report.poweredUnixMs()))));
                    }
                });
        booted.forEach(events::publishEvent);
        return stored;
    }

    /** A stop that missed may be offered again with a better aim, so only its "accepted" is final. */
    private void recordReplies(List<Report> reports) {
        List<TesterStatus.Reply> replies = reports.stream()
                .map(each -> requireNonNull(each.status().reply()))
                .toList();
        if (!replies.isEmpty()) {
            jdbc.sql("""
                            UPDATE command c SET reply = s.reply FROM unnest(?::text[], ?::text[], ?::text[]) AS s (tester_id, id, reply)
                            WHERE c.id = s.id AND c.tester_id = s.tester_id
                                AND (c.reply IS NULL OR (c.stop_aim IS NOT NULL AND c.reply NOT IN ('accepted', s.reply)))""")
                    .param(reports.stream().map(Report::tester).toArray(String[]::new))
                    .param(replies.stream().map(TesterStatus.Reply::command).toArray(String[]::new))
                    .param(replies.stream().map(TesterStatus.Reply::result).toArray(String[]::new))
                    .update();
        }
    }
}
