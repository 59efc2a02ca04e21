package org.cellbench.service.testers;

import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cellbench.service.support.Signals;
import org.springframework.stereotype.Component;

/**
 * Closes each stop that is confirmed or whose run is over, and offers again each whose run is still on. That is for an
 * edge agent that has lost the stop, never had it, or is of a release that holds none.
 */
@Component
class OpenStops {
    private record Place(String tester, int channel) {}

    private final CommandRepository repository;
    private final Signals signals;

    OpenStops(CommandRepository repository, Signals signals) {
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
            } else if (report != null && stop.follow(report.status(), report.at(), now) && isNewest) {
                stop.offerAgain(report.status(), edge.id(), report.at());
                signals.send(Commands.signalFor(edge.id()));
            }
        }
    }
}
