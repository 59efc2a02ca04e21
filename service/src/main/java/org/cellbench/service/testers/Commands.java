package org.cellbench.service.testers;

import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.TesterCommand;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.protocol.Uplink;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.support.RefusedException;
import org.cellbench.service.support.Signals;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Issues commands. The checks here spare a wasted try; the tester makes its own, and those are the ones that count. */
@Service
@Transactional
public class Commands {
    private static final Duration START_LIFE = Duration.ofSeconds(5);
    /** As long as a load: a stop is worth delivering for as long as it could still open one. */
    private static final Duration STOP_LIFE = Duration.ofSeconds(15);

    private final CommandRepository repository;
    private final Testers testers;
    private final Batteries batteries;
    private final Signals signals;
    private final Clock clock;

    Commands(CommandRepository repository, Testers testers, Batteries batteries, Signals signals, Clock clock) {
        this.repository = repository;
        this.testers = testers;
        this.batteries = batteries;
        this.signals = signals;
        this.clock = clock;
    }

    public Command startLoadTest(String testerId, int channel, String tag, boolean chargedRecently, String user) {
        Tester tester = testers.require(testerId);
        Battery battery = batteries.require(tag);
        if (!battery.rating().suitsLoadTest()) {
            throw RefusedException.conflict(
                    "The load test is for 12 V lead-acid batteries, and " + battery.tag() + " is not one.");
        }
        Instant now = clock.instant();
        TesterStatus status = tester.statusAt(now);
        String boot = requireNonNullElse(status.boot(), "");
        Instant poweredAt = tester.poweredAt(boot)
                .filter(unused -> status.online())
                .orElseThrow(
                        () -> RefusedException.conflict(tester.name() + " is offline. Check its power and its Wi-Fi."));
        String phase = status.channel(channel)
                .orElseThrow(() -> RefusedException.conflict(tester.name() + " has no channel " + channel + "."))
                .phase();
        if (!phase.equals(TesterStatus.Channel.IDLE)) {
            throw RefusedException.conflict(tester.name()
                    + (phase.equals(TesterStatus.Channel.COOLDOWN)
                            ? " is still cooling down."
                            : " is busy with another run."));
        }
        long expiresUptimeMs = Duration.between(poweredAt, now).plus(START_LIFE).toMillis();
        Params params = Params.forLoadTest(battery.rating().ratedAh(), chargedRecently);
        return issue(
                TesterCommand.start(
                        newId(), channel, boot, expiresUptimeMs, Procedure.LOAD_TEST, battery.tag(), params),
                tester,
                user,
                START_LIFE);
    }

    /** Sent even to a tester that seems idle or offline: the status may be the thing that is wrong. */
    public Command stop(String testerId, int channel, String user) {
        return issue(TesterCommand.stop(newId(), channel), testers.require(testerId), user, STOP_LIFE);
    }

    public Command require(String testerId, String id) {
        return repository
                .findById(id)
                .filter(command -> command.testerId().equals(testerId))
                .orElseThrow(() -> RefusedException.notFound("There is no such command."));
    }

    static String signalFor(long edgeId) {
        return "commands:" + edgeId;
    }

    List<Uplink.Relayed> waitingFor(long edgeId) {
        return repository.findWaiting(edgeId, clock.instant()).stream()
                .map(Command::forRelay)
                .toList();
    }

    void markRelayed(long edgeId, List<String> ids) {
        if (!ids.isEmpty()) {
            repository.markRelayed(edgeId, ids, clock.instant());
        }
    }

    private Command issue(TesterCommand order, Tester tester, String user, Duration life) {
        Long edgeId = tester.edgeId();
        if (edgeId == null) {
            throw RefusedException.conflict(tester.name() + " has never been online.");
        }
        signals.send(signalFor(edgeId));
        return repository.save(new Command(order, tester.id(), edgeId, user, clock.instant(), life));
    }

    private static String newId() {
        return UUID.randomUUID().toString();
    }
}
