package org.cellbench.service.commands;

import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.StopAim;
import org.cellbench.protocol.TesterCommand;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.protocol.Uplink;
import org.cellbench.service.audit.AuditAction;
import org.cellbench.service.audit.AuditLog;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.replicas.ReplicaSignals;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.runs.RunContext;
import org.cellbench.service.testers.Tester;
import org.cellbench.service.testers.Testers;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Issues commands. The checks here only give an early answer. Safety rests on the tester's own checks. */
@Service
@Transactional
public class Commands {
    private static final Duration LIFE = Duration.ofSeconds(5);
    private static final double MAX_READING = 100;

    private final CommandRepository repository;
    private final Testers testers;
    private final ReplicaSignals signals;
    private final Clock clock;
    private final AuditLog audit;
    private final Channels channels;

    Commands(
            CommandRepository repository,
            Testers testers,
            ReplicaSignals signals,
            AuditLog audit,
            Clock clock,
            Channels channels) {
        this.channels = channels;
        this.audit = audit;
        this.repository = repository;
        this.testers = testers;
        this.signals = signals;
        this.clock = clock;
    }

    public Command start(
            ChannelView channel, Procedure procedure, @Nullable String tag, Params params, RunContext context) {
        Command command = issueExpiring(channel, envelope -> envelope.start(procedure, tag, params));
        command.attach(context);
        return command;
    }

    public Command adjust(String testerId, int number, @Nullable Double amps) {
        ChannelView channel = online(testerId, number);
        TesterStatus.Progress run = channel.progress();
        if (run == null || run.lowestMa() == null || run.highestMa() == null) {
            throw RefusedException.conflict("command.error.notAdjustable");
        }
        double lowestAmps = run.lowestMa() / 1000.0;
        double highestAmps = run.highestMa() / 1000.0;
        double checked = InputCheck.require(
                check -> check.number("amps", "command.input.current", amps, lowestAmps, highestAmps));
        return issueExpiring(channel, envelope -> envelope.adjust(checked));
    }

    /** The command names the point, so that a reading which is sent twice cannot answer both points. */
    public Command reference(String testerId, int number, @Nullable String point, @Nullable Double value) {
        ChannelView channel = online(testerId, number);
        double checked = InputCheck.require(
                check -> check.number("value", "calibration.input.reading", value, -MAX_READING, MAX_READING));
        if (point == null || !point.equals(channel.calibrationPoint())) {
            throw RefusedException.conflict("calibration.error.wrongPoint");
        }
        return issueExpiring(channel, envelope -> envelope.reference(point, checked));
    }

    /** Returns the channel, or refuses if no run can be started on it now. */
    public ChannelView ready(String testerId, int number) {
        ChannelView channel = online(testerId, number);
        if (!channel.ready()) {
            throw RefusedException.conflict(
                    switch (channel.phase()) {
                        case TesterStatus.Channel.COOLDOWN -> "command.error.cooling";
                        case TesterStatus.Channel.ALARM -> "command.error.alarm";
                        default -> "command.error.busy";
                    },
                    channel.tester().name());
        }
        return channel;
    }

    /**
     * Issues a stop even if the tester seems idle or offline, since its status may be wrong. The stop stays open until
     * {@link OpenStops} sees that it is confirmed or that its run is over.
     */
    public Command stop(String testerId, int channel) {
        Tester tester = testers.require(testerId);
        Instant now = clock.instant();
        List<Command> racing = repository.findUnanswered(tester.id(), now.minus(LIFE)).stream()
                .filter(each -> TesterCommand.START.equals(each.order().type())
                        && each.order().channel() == channel)
                .toList();
        // Otherwise an edge agent that restarts could be sent the start again, after the stop.
        racing.forEach(start -> start.withdraw(now));
        StopAim aim =
                tester.aimStop(channel, now, racing.stream().map(Command::order).toList());
        Command stop = issue(aim.command(newId()), tester, Command.STOP_OFFER_LIFE);
        stop.aimAt(aim);
        signals.send(tester.signal());
        return stop;
    }

    public Optional<Command> find(String testerId, String id) {
        return repository.findById(id).filter(command -> command.testerId().equals(testerId));
    }

    public Command require(String testerId, String id) {
        return find(testers.require(testerId).id(), id)
                .orElseThrow(() -> RefusedException.notFound("command.error.notFound"));
    }

    public static String signalFor(long edgeId) {
        return "commands:" + edgeId;
    }

    public List<Uplink.Relayed> waitingFor(long edgeId, Uplink.CommandPoll poll, Instant polledAt) {
        return repository.findWaiting(edgeId, clock.instant(), Boolean.TRUE.equals(poll.holdsStops())).stream()
                .map(command -> command.forRelay(polledAt))
                .toList();
    }

    public void markRelayed(long edgeId, List<String> ids) {
        if (!ids.isEmpty()) {
            repository.markRelayed(edgeId, ids, clock.instant());
        }
    }

    private ChannelView online(String testerId, int number) {
        Tester tester = testers.require(testerId);
        Instant now = clock.instant();
        if (!tester.statusAt(now).online()) {
            throw offline(tester);
        }
        ChannelView channel = channels.of(tester, number);
        if (channel.offline()) {
            throw RefusedException.conflict("channel.error.notFound", tester.name(), number);
        }
        return channel;
    }

    private Command issueExpiring(ChannelView channel, Function<TesterCommand.Envelope, TesterCommand> order) {
        Tester tester = channel.tester();
        Instant now = clock.instant();
        String boot = requireNonNullElse(tester.statusAt(now).boot(), "");
        Instant poweredAt = tester.poweredAt(boot).orElseThrow(() -> offline(tester));
        long expiresUptimeMs = Duration.between(poweredAt, now).plus(LIFE).toMillis();
        return issue(
                order.apply(new TesterCommand.Envelope(newId(), channel.number(), boot, expiresUptimeMs)),
                tester,
                LIFE);
    }

    private static RefusedException offline(Tester tester) {
        return RefusedException.conflict("command.error.offline", tester.name());
    }

    private Command issue(TesterCommand order, Tester tester, Duration life) {
        Long edgeId = tester.edgeId();
        if (edgeId == null) {
            throw RefusedException.conflict("command.error.neverOnline", tester.name());
        }
        signals.send(signalFor(edgeId));
        recordAudit(order, tester);
        return repository.save(
                new Command(order, tester.id(), edgeId, Caller.current().name(), clock.instant(), life));
    }

    private void recordAudit(TesterCommand order, Tester tester) {
        Map<String, @Nullable Object> detail = new LinkedHashMap<>();
        detail.put("channel", order.channel());
        detail.put("procedure", order.procedure());
        detail.put("battery", order.battery());
        Params params = requireNonNullElse(order.params(), Params.NONE);
        Stream.of(
                        Params.CURRENT_MA,
                        Params.CHARGE_MV,
                        Params.FLOAT_MV,
                        Params.CUTOFF_MV,
                        Params.DURATION_S,
                        Params.POINT,
                        Params.VALUE)
                .forEach(setting -> detail.put(setting, params.values().get(setting)));
        audit.record(
                switch (order.type()) {
                    case TesterCommand.START -> AuditAction.STARTED;
                    case TesterCommand.STOP -> AuditAction.STOPPED;
                    default -> AuditAction.ADJUSTED;
                },
                tester.auditTarget(),
                AuditLog.describe(detail));
    }

    private static String newId() {
        return UUID.randomUUID().toString();
    }
}
