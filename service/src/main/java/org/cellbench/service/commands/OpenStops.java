package org.cellbench.service.commands;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.cellbench.protocol.StopAim.Finding;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.service.edges.EdgeTraffic.Beat;
import org.cellbench.service.replicas.ReplicaSignals;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunRepository;
import org.cellbench.service.runs.TimeSource;
import org.cellbench.service.testers.StatusReport;
import org.cellbench.service.testers.Tester;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Closes each stop that is confirmed or whose run is over, and sends again each whose run goes on. An edge agent may
 * have lost the stop, may never have had it, or may be of a release that keeps no stops.
 */
@Component
public record OpenStops(CommandRepository repository, ReplicaSignals signals, RunRepository runs, JdbcClient jdbc) {
    /** An older backlog may hold the start of a later run. */
    private static final long UP_TO_DATE_MS = 400;

    private record Place(String tester, int channel) {}

    /** Records the testers' replies to commands, and then follows the stops. It runs in the heartbeats' transaction. */
    public void follow(List<Beat> beats, List<StatusReport> statuses, Instant now) {
        recordReplies(
                statuses.stream().filter(each -> each.status().reply() != null).toList());
        Map<String, StatusReport> reports =
                statuses.stream().collect(Collectors.toMap(StatusReport::tester, each -> each));
        Map<Long, Beat> byEdge =
                beats.stream().collect(Collectors.toMap(Beat::edgeId, each -> each, (older, newer) -> newer));
        Set<String> ended = endedStops(beats);
        Set<Place> stoppedAgain = new HashSet<>();
        for (Command stop : openStops(reports.keySet(), ended)) {
            StatusReport report = reports.get(stop.testerId());
            boolean isNewest =
                    stoppedAgain.add(new Place(stop.testerId(), stop.aim().channel()));
            if (ended.contains(stop.id())) {
                stop.closeStop(now);
                signals.send(Tester.signalOf(stop.testerId()));
            } else if (report != null) {
                follow(stop, isNewest, report, requireNonNull(byEdge.get(report.edgeId())), now);
            }
        }
    }

    /** An edge agent is believed only about the stops of its own site. */
    private Set<String> endedStops(List<Beat> beats) {
        Set<String> ended = new HashSet<>();
        for (Beat beat : beats) {
            List<String> named = beat.heartbeat().endedStops();
            if (named != null && !named.isEmpty()) {
                repository.findOpenStopIds(beat.siteId()).stream()
                        .filter(named::contains)
                        .forEach(ended::add);
            }
        }
        return ended;
    }

    /** Returns them newest first. There is seldom one, and SQL finds that out more cheaply than JPA does. */
    private List<Command> openStops(Set<String> testerIds, Set<String> ended) {
        return jdbc
                .sql("""
                SELECT id FROM command WHERE stop_open AND (tester_id = ANY (?::text[]) OR id = ANY (?::text[]))
                ORDER BY position DESC""")
                .param(testerIds.toArray(String[]::new))
                .param(ended.toArray(String[]::new))
                .query((row, number) -> row.getString(1))
                .list()
                .stream()
                .flatMap(id -> repository.findById(id).stream())
                .toList();
    }

    private void follow(Command stop, boolean isNewest, StatusReport report, Beat edge, Instant now) {
        Finding shown = stop.findIn(report.status(), report.at());
        boolean inDoubt = shown == Finding.PROBABLY_RUNNING || shown == Finding.UNKNOWN_RUN;
        Finding finding = inDoubt && isOnRecordAsRunning(stop, report, edge) ? Finding.RUNNING : shown;
        if (stop.follow(finding, report.at(), now) && isNewest) {
            stop.offerAgain(inDoubt ? stop.aim() : stop.aim().seenIn(report.status()), edge.edgeId(), report.at());
            signals.send(Commands.signalFor(edge.edgeId()));
        }
    }

    /** Decides from the stored runs when a status names no run, as for a classic tester behind an old edge agent. */
    private boolean isOnRecordAsRunning(Command stop, StatusReport report, Beat edge) {
        return edge.heartbeat().backlogAgeMs() <= UP_TO_DATE_MS
                && !edge.spoolBlocked()
                && runs.findRecording(stop.testerId(), stop.aim().channel())
                        .filter(run -> requireNonNull(run.boot())
                                .equals(report.status().boot()))
                        .flatMap(run -> askedAt(stop.testerId(), run))
                        .filter(askedAt -> !askedAt.isAfter(stop.issuedAt()))
                        .isPresent();
    }

    /** A stop that missed its run may be sent again, so "accepted" is its only final reply. */
    private void recordReplies(List<StatusReport> reports) {
        List<TesterStatus.Reply> replies = reports.stream()
                .map(each -> requireNonNull(each.status().reply()))
                .toList();
        if (!replies.isEmpty()) {
            jdbc.sql("""
                            UPDATE command c SET reply = s.reply FROM unnest(?::text[], ?::text[], ?::text[]) AS s (tester_id, id, reply)
                            WHERE c.id = s.id AND c.tester_id = s.tester_id
                                AND (c.reply IS NULL OR (c.stop_aim IS NOT NULL AND c.reply NOT IN ('accepted', s.reply)))""")
                    .param(reports.stream().map(StatusReport::tester).toArray(String[]::new))
                    .param(replies.stream().map(TesterStatus.Reply::command).toArray(String[]::new))
                    .param(replies.stream().map(TesterStatus.Reply::result).toArray(String[]::new))
                    .update();
        }
    }

    /** Uses the time of the run's command, which every step of a service names. A tester's clock may be wrong. */
    private Optional<Instant> askedAt(String testerId, Run run) {
        return Optional.ofNullable(run.commandId())
                .flatMap(repository::findById)
                .filter(command -> command.testerId().equals(testerId))
                .map(Command::issuedAt)
                .or(() ->
                        run.timeSource() == TimeSource.TESTER_CLOCK ? Optional.empty() : Optional.of(run.startedAt()));
    }
}
