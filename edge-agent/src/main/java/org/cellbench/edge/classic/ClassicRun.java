package org.cellbench.edge.classic;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.cellbench.protocol.Outcome;
import org.cellbench.protocol.Reading;
import org.cellbench.protocol.UpMessage;
import org.jspecify.annotations.Nullable;

/** What a load test and a charge share: a second at rest, the checks, the order, and the record. */
abstract class ClassicRun {
    static final String ALL_OFF = "10";
    static final long RESPONSE_MS = 5_000;
    static final int NO_BATTERY_MV = 1_000;

    private static final long REST_MS = 1_000;
    private static final int SAMPLES_PER_MESSAGE = 10;
    private static final long LONGEST_WAIT_IN_MEMORY_MS = 5_000;
    private static final int TOO_HOT_DC = 500;

    /** Where a run's orders and messages go. */
    interface Sink {
        void write(String order);

        void publish(Function<UpMessage.Header, UpMessage> message);

        /** Returns whether a restart will know of this load. */
        boolean noteLoad(Caution.Load load);
    }

    private final Sink sink;
    private final long startedMs;
    private final List<Reading> pending = new ArrayList<>();
    private final List<Integer> restMv = new ArrayList<>();
    private String phase = "rest";
    private long phaseSinceMs;
    private @Nullable Long orderedMs;
    private int status;
    private boolean ended;

    ClassicRun(Sink sink, long nowMs) {
        this.sink = sink;
        this.startedMs = nowMs;
        this.phaseSinceMs = nowMs;
    }

    /** The order that starts it. */
    abstract String order();

    /** Why it must not start on a battery that rests at this voltage, if it must not. */
    abstract Optional<String> refusal(int millivolts);

    /** The last step before the order. Returns false if the spool could not note what a restart must know. */
    boolean noteOrder(Sink notes) {
        return true;
    }

    /** Each reading after the order. Returns it as it should be shown. */
    abstract Reading follow(Reading reading);

    /** Each status after the order. The first may still be the last run's. */
    abstract void follow(int code, long nowMs);

    abstract @Nullable Long remainingMs(long nowMs);

    final Reading take(Reading reading) {
        if (orderedMs != null) {
            return follow(reading);
        }
        record(reading);
        restMv.add(reading.millivolts());
        if (reading.timeMs() - startedMs >= REST_MS) {
            Optional<String> refusal = reading.millivolts() < NO_BATTERY_MV
                    ? Optional.of("no_battery")
                    : danger(reading)
                            .or(() -> refusal(restMillivolts()))
                            .or(() -> noteOrder(sink) ? Optional.empty() : Optional.of("spool_failed"));
            refusal.ifPresentOrElse(reason -> end(Outcome.REFUSED, reason), () -> {
                orderedMs = reading.timeMs();
                sink.write(order());
            });
        }
        return reading;
    }

    final void take(int code, long nowMs) {
        if (orderedMs != null) {
            status = code;
            follow(code, nowMs);
        }
    }

    void stop() {
        abort(Outcome.STOPPED, "stop_requested");
    }

    /** The tester has its own limits; these are a second line behind them. */
    static Optional<String> danger(Reading reading) {
        Integer tempDc = reading.tempDc();
        if (reading.millivolts() < NO_BATTERY_MV) {
            return Optional.of("contact_lost");
        } else if (tempDc == null) {
            return Optional.of("temp_sensor");
        }
        return tempDc >= TOO_HOT_DC ? Optional.of("too_hot") : Optional.empty();
    }

    /** A refusal is believed only once the time for a stale one is over. */
    final void giveUpWaiting() {
        switch (status) {
            case ClassicLine.BUSY -> end(Outcome.REFUSED, "tester_busy");
            case ClassicLine.REFUSED -> end(Outcome.REFUSED, "tester_refused");
            default -> abort(Outcome.FAULT, "no_response");
        }
    }

    final void abort(Outcome outcome, String reason) {
        if (orderedMs != null) {
            switchOff();
        }
        end(outcome, reason);
    }

    final void switchOff() {
        sink.write(ALL_OFF);
    }

    /** Records whatever readings it has held back, so that no ending loses them. */
    void recordHeldBack() {}

    final void end(Outcome outcome, @Nullable String reason) {
        recordHeldBack();
        flush();
        ended = true;
        sink.publish(header -> new UpMessage.End(header, outcome, reason));
    }

    final void enter(String newPhase, long nowMs) {
        flush();
        phase = newPhase;
        phaseSinceMs = nowMs;
    }

    final void record(Reading reading) {
        long timeMs = reading.timeMs() - startedMs;
        pending.add(new Reading(timeMs, reading.millivolts(), reading.milliamps(), reading.tempDc()));
        if (pending.size() == SAMPLES_PER_MESSAGE || timeMs - pending.get(0).timeMs() >= LONGEST_WAIT_IN_MEMORY_MS) {
            flush();
        }
    }

    private void flush() {
        if (!pending.isEmpty()) {
            sink.publish(header -> new UpMessage.Samples(header, phase, List.copyOf(pending)));
            pending.clear();
        }
    }

    final int restMillivolts() {
        return restMv.stream().sorted().toList().get(restMv.size() / 2);
    }

    final long sinceOrderMs(long nowMs) {
        return nowMs - requireNonNullElse(orderedMs, nowMs);
    }

    final long inPhaseMs(long nowMs) {
        return nowMs - phaseSinceMs;
    }

    final String phase() {
        return phase;
    }

    final int status() {
        return status;
    }

    final boolean ended() {
        return ended;
    }
}
