package org.cellbench.service.testers;

import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cellbench.protocol.StopAim.Finding;
import org.cellbench.service.support.Signals;
import org.springframework.stereotype.Component;

/**
 * Closes each stop that is confirmed or whose run is over, and offers again each whose run is still on. That is for an
 * edge agent that has lost the stop, never had it, or is of a release that holds none.
 */
@Component
class OpenStops {
    /** An older backlog may hold the start of a later run. */
    private static final long UP_TO_DATE_MS = 400;

    private record Place(String tester, int channel) {}

    private final CommandRepository repository;
    private final RunBeginnings beginnings;
    private final Signals signals;

    OpenStops(CommandRepository repository, RunBeginnings beginnings, Signals signals) {
        this.beginnings = beginnings;
        this.repository = repository;
        this.signals = signals;
    }

    /** Within a heartbeat's transaction, after its replies are recorded. {@code reports} are by tester. */
    void follow(Edge edge, Map<String, Heartbeats.Report> reports, List<String> endedIds, Instant now) {
        Set<Place> stoppedAgain = new HashSet<>();
        for (Command stop : repository.findOpenStops(edge.site())) {
            Heartbeats.Report report = reports.get(stop.testerId());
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

    private void follow(Command stop, boolean isNewest, Heartbeats.Report report, Edge edge, Instant now) {
        Finding shown = stop.findIn(report.status(), report.at());
        boolean inDoubt = shown == Finding.PROBABLY_RUNNING || shown == Finding.UNKNOWN_RUN;
        Finding finding = inDoubt && isOnRecordAsRunning(stop, report, edge) ? Finding.RUNNING : shown;
        if (stop.follow(finding, report.at(), now) && isNewest) {
            stop.offerAgain(inDoubt ? stop.aim() : stop.aim().seenIn(report.status()), edge.id(), report.at());
            signals.send(Commands.signalFor(edge.id()));
        }
    }

    /** For a status that does not say which run is on, as a classic tester's behind an earlier edge agent. */
    private boolean isOnRecordAsRunning(Command stop, Heartbeats.Report report, Edge edge) {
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
