package org.cellbench.service.commands;

import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cellbench.protocol.StopAim.Finding;
import org.cellbench.service.edges.Edge;
import org.cellbench.service.replicas.ReplicaSignals;
import org.cellbench.service.testers.RunBeginnings;
import org.cellbench.service.testers.Tester;
import org.cellbench.service.uplink.HeartbeatReceiver;
import org.springframework.stereotype.Component;

/**
 * Closes each stop that is confirmed or whose run is over, and offers again each whose run is still on. That is for an
 * edge agent that has lost the stop, never had it, or is of a release that holds none.
 */
@Component
public class OpenStops {
    /** An older backlog may hold the start of a later run. */
    private static final long UP_TO_DATE_MS = 400;

    private record Place(String tester, int channel) {}

    private final CommandRepository repository;
    private final RunBeginnings beginnings;
    private final ReplicaSignals signals;

    OpenStops(CommandRepository repository, RunBeginnings beginnings, ReplicaSignals signals) {
        this.beginnings = beginnings;
        this.repository = repository;
        this.signals = signals;
    }

    /** Within a heartbeat's transaction, after its replies are recorded. {@code reports} are by tester. */
    public void follow(Edge edge, Map<String, HeartbeatReceiver.Report> reports, List<String> endedIds, Instant now) {
        Set<Place> stoppedAgain = new HashSet<>();
        for (Command stop : repository.findOpenStops(edge.site())) {
            HeartbeatReceiver.Report report = reports.get(stop.testerId());
            boolean isNewest =
                    stoppedAgain.add(new Place(stop.testerId(), stop.aim().channel()));
            if (endedIds.contains(stop.id())) {
                stop.closeStop(now);
                signals.send(Tester.signalOf(stop.testerId()));
            } else if (report != null) {
                follow(stop, isNewest, report, edge, now);
            }
        }
    }

    private void follow(Command stop, boolean isNewest, HeartbeatReceiver.Report report, Edge edge, Instant now) {
        Finding shown = stop.findIn(report.status(), report.at());
        boolean inDoubt = shown == Finding.PROBABLY_RUNNING || shown == Finding.UNKNOWN_RUN;
        Finding finding = inDoubt && isOnRecordAsRunning(stop, report, edge) ? Finding.RUNNING : shown;
        if (stop.follow(finding, report.at(), now) && isNewest) {
            stop.offerAgain(inDoubt ? stop.aim() : stop.aim().seenIn(report.status()), edge.id(), report.at());
            signals.send(Commands.signalFor(edge.id()));
        }
    }

    /** For a status that does not say which run is on, as a classic tester's behind an earlier edge agent. */
    private boolean isOnRecordAsRunning(Command stop, HeartbeatReceiver.Report report, Edge edge) {
        return edge.backlogAgeMs() <= UP_TO_DATE_MS
                && !edge.spoolBlocked()
                && beginnings
                        .ofOpenRun(
                                stop.testerId(),
                                stop.aim().channel(),
                                report.status().boot())
                        .filter(askedAt -> !askedAt.isAfter(stop.issuedAt()))
                        .isPresent();
    }
}
