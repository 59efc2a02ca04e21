package org.cellbench.edge.classic;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.cellbench.protocol.Outcome;
import org.cellbench.protocol.Reading;
import org.jspecify.annotations.Nullable;

/** The relay charger. The tester says when the battery is full; it is not known to time out, so a limit is kept here. */
final class ClassicCharge extends ClassicRun {
    /** Its fixed supply is too high for gel. */
    static final Set<String> CHEMISTRIES = Set.of("flooded", "efb", "agm");

    private static final int LOWEST_REST_MV = 7_500;
    private static final int HIGHEST_REST_MV = 14_400;
    private static final int FAULT_MV = 16_200;
    private static final int TOO_COLD_DC = -200;
    private static final long LONGEST_MS = Duration.ofHours(30).toMillis();
    private static final long FULL_RATE_MS = 2_000;
    private static final long SAMPLE_MS = 5_000;

    private final List<Reading> unrecorded = new ArrayList<>();

    ClassicCharge(Sink sink, long nowMs) {
        super(sink, nowMs);
    }

    @Override
    String order() {
        return "9";
    }

    @Override
    Optional<String> refusal(int millivolts) {
        return millivolts < LOWEST_REST_MV || millivolts > HIGHEST_REST_MV
                ? Optional.of("wrong_voltage")
                : Optional.empty();
    }

    @Override
    Reading follow(Reading reading) {
        long nowMs = reading.timeMs();
        Optional<String> fault = danger(reading).or(() -> pastLimit(reading));
        unrecorded.add(reading);
        if (sinceOrderMs(nowMs) < FULL_RATE_MS || nowMs - unrecorded.get(0).timeMs() >= SAMPLE_MS) {
            recordHeldBack();
        }
        if (fault.isPresent()) {
            abort(Outcome.FAULT, fault.get());
        } else if (!isCharging() && sinceOrderMs(nowMs) >= RESPONSE_MS) {
            giveUpWaiting();
        }
        return reading;
    }

    private Optional<String> pastLimit(Reading reading) {
        if (reading.millivolts() > FAULT_MV) {
            return Optional.of("over_voltage");
        } else if (requireNonNullElse(reading.tempDc(), 0) < TOO_COLD_DC) {
            return Optional.of("too_cold");
        }
        return sinceOrderMs(reading.timeMs()) >= LONGEST_MS ? Optional.of("timeout") : Optional.empty();
    }

    @Override
    void follow(int code, long nowMs) {
        if (code == ClassicLine.CHARGING && !isCharging()) {
            enter("charging", nowMs);
        } else if (code == ClassicLine.CHARGED && isCharging()) {
            end(Outcome.COMPLETED, null);
        } else if (code != ClassicLine.CHARGING && isCharging()) {
            abort(Outcome.FAULT, "tester_stopped");
        }
    }

    @Override
    @Nullable
    Long remainingMs(long nowMs) {
        return null;
    }

    @Override
    void recordHeldBack() {
        if (!unrecorded.isEmpty()) {
            Reading last = unrecorded.get(unrecorded.size() - 1);
            record(new Reading(last.timeMs(), mean(Reading::millivolts), mean(Reading::milliamps), last.tempDc()));
            unrecorded.clear();
        }
    }

    private int mean(ToIntFunction<Reading> value) {
        return (int) Math.round(unrecorded.stream().mapToInt(value).average().orElseThrow());
    }

    private boolean isCharging() {
        return phase().equals("charging");
    }
}
