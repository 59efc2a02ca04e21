package org.cellbench.edge.classic;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.cellbench.protocol.Outcome;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.Reading;
import org.cellbench.protocol.TesterCommand;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.protocol.UpMessage;
import org.jspecify.annotations.Nullable;

/** Stands where the firmware core would: takes commands, and gives messages and a status. Times are its own uptime. */
public final class ClassicTester {
    private static final long SILENCE_MS = 3_000;
    private static final long COOLDOWN_MS = 45_000;
    private static final long STATUS_PERIOD_MS = 1_000;
    private static final long LONGEST_COMMAND_LIFE_MS = 30_000;
    private static final long STRAY_RUN_MS = 3_000;
    private static final long KEEP_PERIOD_MS = 1_000;
    private static final String SWITCHING_OFF = "switching_off";
    private static final int REMEMBERED_COMMANDS = 16;
    private static final List<String> OFFERS = List.of(Procedure.LOAD_TEST.wireName(), Procedure.CHARGE.wireName());

    /** What it does to the world. */
    public interface Effects {
        void write(String order);

        void publish(UpMessage message);

        void report(TesterStatus status);

        /** Returns whether it is safely stored. */
        boolean keep(Caution caution);
    }

    private final String boot;
    private final Effects effects;
    private final Deque<String> seenCommands = new ArrayDeque<>();
    private final ClassicRun.Sink sink = new ClassicRun.Sink() {
        @Override
        public void write(String order) {
            effects.write(order);
        }

        @Override
        public void publish(Function<UpMessage.Header, UpMessage> message) {
            effects.publish(message.apply(new UpMessage.Header(boot, ++seq, String.valueOf(runs))));
        }

        @Override
        public boolean noteLoad(Caution.Load load) {
            return keep(new Caution(false, true, load));
        }
    };

    private long seq;
    private long runs;
    private @Nullable ClassicRun run;
    private @Nullable Reading latest;
    private TesterStatus.@Nullable Reply reply;
    private long coolAtMs;
    private long restingUntilMs;
    private long supervisedUntilMs;
    private long strayUntilMs;
    private long begunMs;
    private @Nullable String begunBy;
    private @Nullable OpeningWatch watch;
    private boolean alarm;
    private Caution kept;
    private boolean keptLast = true;
    private long keepDueMs;
    private long statusDueMs;
    private String reportedPhase = "";

    /** {@code kept} is from before the restart. How long that took is not known, so a whole cool-down is owed. */
    public ClassicTester(String boot, Caution kept, Effects effects) {
        this.boot = boot;
        this.kept = kept;
        this.effects = effects;
        Caution.Load load = kept.load();
        alarm = kept.alarm();
        coolAtMs = kept.hot() ? COOLDOWN_MS : 0;
        watch = load == null ? null : new OpeningWatch(load, 0);
    }

    public void onLine(String line, long nowMs) {
        if (ClassicLine.showsReset(line)) {
            abort("power_lost", nowMs);
        }
        ClassicLine.telemetry(line, nowMs).ifPresent(reading -> {
            latest = run == null ? reading : run.take(reading);
            followLoad(reading);
            alarm = alarm && reading.millivolts() >= ClassicRun.NO_BATTERY_MV;
            settle(nowMs);
        });
        ClassicLine.status(line).ifPresent(code -> onStatus(code, nowMs));
    }

    private void followLoad(Reading reading) {
        if (watch == null) {
            return;
        }
        coolAtMs = reading.timeMs() + COOLDOWN_MS;
        OpeningWatch.Step step = watch.take(reading);
        if (step == OpeningWatch.Step.SWITCH_OFF) {
            effects.write(ClassicRun.ALL_OFF);
        } else if (step != OpeningWatch.Step.WAIT) {
            alarm = step == OpeningWatch.Step.WELDED;
            watch = null;
        }
    }

    private void onStatus(int code, long nowMs) {
        if (run != null) {
            run.take(code, nowMs);
            settle(nowMs);
        } else if (code == ClassicLine.RESTING) {
            restingUntilMs = nowMs + SILENCE_MS;
        } else if ((code == ClassicLine.TESTING || code == ClassicLine.CHARGING) && nowMs >= supervisedUntilMs) {
            // Left over from a link that broke: nobody records it, and nobody would time it out.
            effects.write(ClassicRun.ALL_OFF);
            supervisedUntilMs = nowMs + STRAY_RUN_MS;
            strayUntilMs = supervisedUntilMs + STATUS_PERIOD_MS;
            coolAtMs = code == ClassicLine.TESTING ? supervisedUntilMs + COOLDOWN_MS : coolAtMs;
        }
    }

    /** Call after each tick, once its order has gone out: a slow disk must not hold up "all off". */
    public void keepCaution(long nowMs) {
        Caution.Load load = run instanceof ClassicLoadTest test ? test.unopened() : watch == null ? null : watch.load();
        boolean heated = run instanceof ClassicLoadTest test && test.lastLoadedMs() != null;
        Caution caution = new Caution(alarm, load != null || heated || nowMs < coolAtMs, load);
        // Only the voltage under a load changes often, and a disk that failed is given a pause.
        if (!caution.equals(kept) && (nowMs >= keepDueMs || (keptLast && caution.alarm() != kept.alarm()))) {
            keepDueMs = nowMs + KEEP_PERIOD_MS;
            keep(caution);
        }
    }

    private boolean keep(Caution caution) {
        keptLast = effects.keep(caution);
        kept = keptLast ? caution : kept;
        return keptLast;
    }

    /** Call some ten times a second, whether or not lines come. */
    public void onTick(long nowMs) {
        if (latest != null && nowMs - latest.timeMs() > SILENCE_MS) {
            onUnplugged(nowMs);
        }
        if (latest != null && (nowMs >= statusDueMs || !phase(nowMs).equals(reportedPhase))) {
            statusDueMs = nowMs + STATUS_PERIOD_MS;
            reportedPhase = phase(nowMs);
            effects.report(status(latest, nowMs));
        }
    }

    /** Also for when the edge agent stops. */
    public void onUnplugged(long nowMs) {
        abort("link_lost", nowMs);
        if (watch != null) {
            watch.interrupt();
        }
        keepDueMs = Math.min(keepDueMs, nowMs);
        if (latest != null) {
            latest = null;
            effects.report(TesterStatus.OFFLINE);
        }
    }

    public void onCommand(TesterCommand command, long wallClockMs, long nowMs) {
        if (!seenCommands.contains(command.id())) {
            seenCommands.addFirst(command.id());
        } else if (!TesterCommand.STOP.equals(command.type()) || command.boot() == null) {
            // Only an aimed stop is safe to obey twice, and it may come again with a better aim.
            return;
        }
        if (seenCommands.size() > REMEMBERED_COMMANDS) {
            seenCommands.removeLast();
        }
        reply = new TesterStatus.Reply(command.id(), obey(command, wallClockMs, nowMs));
        statusDueMs = nowMs;
    }

    private String obey(TesterCommand command, long wallClockMs, long nowMs) {
        if (command.channel() == 0 && TesterCommand.STOP.equals(command.type())) {
            if (!isAimedHere(command)) {
                return TesterStatus.Reply.EXPIRED;
            }
            stop(nowMs);
            return TesterStatus.Reply.ACCEPTED;
        }
        if (command.channel() != 0 || !TesterCommand.START.equals(command.type())) {
            return "unsupported";
        }
        long lifeMs = requireNonNullElse(command.expiresUptimeMs(), -1L) - nowMs;
        if (!boot.equals(command.boot()) || lifeMs < 0 || lifeMs > LONGEST_COMMAND_LIFE_MS || latest == null) {
            return TesterStatus.Reply.EXPIRED;
        }
        return switch (phase(nowMs)) {
            case TesterStatus.Channel.IDLE -> start(command, wallClockMs, nowMs);
            case TesterStatus.Channel.COOLDOWN -> "cooling";
            case TesterStatus.Channel.ALARM -> "alarm";
            default -> "busy";
        };
    }

    private boolean isAimedHere(TesterCommand stop) {
        return stop.boot() == null
                || (boot.equals(stop.boot())
                        && (begunMs <= requireNonNullElse(stop.begunByUptimeMs(), begunMs)
                                || (begunBy != null && begunBy.equals(stop.startedBy()))));
    }

    private void stop(long nowMs) {
        if (run != null) {
            run.stop();
            settle(nowMs);
        } else if (!phase(nowMs).equals(TesterStatus.Channel.COOLDOWN)) {
            effects.write(ClassicRun.ALL_OFF);
        }
    }

    private String start(TesterCommand command, long wallClockMs, long nowMs) {
        Params asked = requireNonNullElse(command.params(), Params.NONE);
        Procedure procedure = command.procedure();
        double ratedMah = asked.positive(Params.RATED_MAH).orElse(0.0);
        Params params = asked;
        if (procedure == Procedure.LOAD_TEST && !asked.flag(Params.SERVICE, false)) {
            if (asked.positive(Params.CELLS).orElse(6.0) != 6) {
                return "unsupported_battery";
            } else if (ratedMah < ClassicLoadTest.SMALLEST_MAH) {
                return "unsupported_rating";
            }
            ClassicLoadTest test = new ClassicLoadTest(sink, ratedMah, nowMs);
            params = asked.with(Params.RESISTORS, test.resistors()).with(Params.CURRENT_MEASURED, false);
            run = test;
        } else if (procedure == Procedure.CHARGE) {
            Optional<String> refusal = chargeRefusal(asked);
            if (refusal.isPresent()) {
                return refusal.get();
            }
            run = new ClassicCharge(sink, nowMs);
        } else {
            return "unsupported";
        }
        runs++;
        begunMs = nowMs;
        begunBy = command.id();
        Params stated = params;
        sink.publish(header ->
                new UpMessage.Start(header, 0, procedure, command.battery(), nowMs, wallClockMs, command.id(), stated));
        return TesterStatus.Reply.ACCEPTED;
    }

    private static Optional<String> chargeRefusal(Params asked) {
        if (asked.text(Params.CHEMISTRY)
                        .filter(ClassicCharge.CHEMISTRIES::contains)
                        .isEmpty()
                || asked.positive(Params.CELLS).orElse(0.0) != 6) {
            return Optional.of("unsupported_battery");
        } else if (asked.number(Params.CURRENT_MA).isPresent()) {
            return Optional.of("unsafe_current");
        }
        return asked.number(Params.CHARGE_MV).map(unused -> "unsafe_voltage");
    }

    private void abort(String reason, long nowMs) {
        if (run != null) {
            run.abort(Outcome.FAULT, reason);
            settle(nowMs);
        }
    }

    private void settle(long nowMs) {
        if (run == null || !run.ended()) {
            return;
        }
        if (run instanceof ClassicLoadTest test) {
            Optional.ofNullable(test.lastLoadedMs()).ifPresent(openedMs -> coolAtMs = openedMs + COOLDOWN_MS);
            alarm = test.welded();
            Caution.Load load = test.unopened();
            watch = load == null || alarm ? null : OpeningWatch.afterAllOff(load, nowMs);
        }
        run = null;
        supervisedUntilMs = nowMs + STRAY_RUN_MS;
    }

    private String phase(long nowMs) {
        if (run != null) {
            return run.phase();
        } else if (alarm) {
            return TesterStatus.Channel.ALARM;
        } else if (nowMs < strayUntilMs) {
            return SWITCHING_OFF;
        }
        return watch != null || nowMs < Math.max(coolAtMs, restingUntilMs)
                ? TesterStatus.Channel.COOLDOWN
                : TesterStatus.Channel.IDLE;
    }

    private TesterStatus status(Reading reading, long nowMs) {
        Long coolingMs =
                nowMs < coolAtMs && phase(nowMs).equals(TesterStatus.Channel.COOLDOWN) ? coolAtMs - nowMs : null;
        var channel = new TesterStatus.Channel(
                0,
                phase(nowMs),
                run != null ? run.remainingMs(nowMs) : coolingMs,
                (long) reading.millivolts(),
                (long) reading.milliamps(),
                Optional.ofNullable(reading.tempDc()).map(Integer::longValue).orElse(null),
                alarm ? "relay_welded" : null,
                null,
                OFFERS,
                run == null
                        ? null
                        : new TesterStatus.Progress(
                                String.valueOf(runs), nowMs - begunMs, null, null, null, null, null, null, null));
        return new TesterStatus(true, boot, nowMs, List.of(channel), null, reply);
    }
}
