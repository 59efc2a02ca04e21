package org.cellbench.service.testers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Clock;
import java.time.Instant;
import java.util.Map;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.Uplink;
import org.cellbench.protocol.Wire;
import org.cellbench.service.support.Signals;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Takes in what an edge agent reports of itself and of its testers. */
@Service
@Transactional
class Heartbeats {
    private static final Logger LOG = LoggerFactory.getLogger(Heartbeats.class);

    private final Edges edges;
    private final Testers testers;
    private final CommandRepository commands;
    private final Signals signals;
    private final ApplicationEventPublisher events;
    private final Clock clock;

    Heartbeats(
            Edges edges,
            Testers testers,
            CommandRepository commands,
            Signals signals,
            ApplicationEventPublisher events,
            Clock clock) {
        this.edges = edges;
        this.testers = testers;
        this.commands = commands;
        this.signals = signals;
        this.events = events;
        this.clock = clock;
    }

    void take(long edgeId, Uplink.Heartbeat heartbeat) {
        Instant now = clock.instant();
        Edge edge = edges.require(edgeId);
        edge.heard(heartbeat, now);
        Map<String, Tester> own = testers.ofSite(
                edge.site(),
                heartbeat.statuses().stream().map(Uplink.HeldStatus::tester).toList());
        for (Uplink.HeldStatus held : heartbeat.statuses()) {
            Tester tester = own.get(held.tester());
            if (tester != null && !tester.revoked()) {
                take(tester, held.json(), now.minusMillis(Math.max(0, held.ageMs())), edgeId);
            }
        }
    }

    private void take(Tester tester, String json, Instant at, long edgeId) {
        try {
            TesterStatus status = Wire.readStatus(json.getBytes(UTF_8));
            tester.reported(status, at, edgeId).ifPresent(events::publishEvent);
            TesterStatus.Reply reply = status.reply();
            if (reply != null) {
                commands.recordReply(tester.id(), reply.command(), reply.result());
            }
            signals.send(tester.signal());
        } catch (UnusableMessageException e) {
            LOG.debug("Ignoring a status of {}: {}", tester.id(), e.getMessage());
        }
    }
}
