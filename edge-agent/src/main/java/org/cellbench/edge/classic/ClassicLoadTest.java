package org.cellbench.edge.classic;

import java.util.List;
import java.util.Optional;
import org.cellbench.protocol.Outcome;
import org.cellbench.protocol.Reading;
import org.jspecify.annotations.Nullable;

/**
 * The tester measures no load current, and its status lags and may be stale. So the load is told by the voltage: it
 * closes where that sags, and opens where it springs back.
 */
final class ClassicLoadTest extends ClassicRun {
    static final long SMALLEST_MAH = 4_000;

    /** Each class ends halfway to the next. A battery beyond the last gets the last one's load. */
    private static final List<Long> CLASS_ENDS_MAH =
            List.of(7_499L, 12_499L, 18_499L, 26_499L, 35_499L, 50_499L, 60_499L);

    private static final int LAST_CLASS_WITH_ONE_RESISTOR = 5;
    private static final double RESISTOR_OHMS = 0.165;
    private static final int LOWEST_REST_MV = 12_200;
    private static final int HIGHEST_REST_MV = 13_800;
    private static final int SAG_MV = 300;
    /** Stands in until the sag is seen. A battery whose load has opened comes back to well within this of its rest. */
    private static final int UNSEEN_SAG_MV = 700;

    private static final long LOAD_MS = 15_000;
    private static final long EARLIEST_OPENING_MS = 14_000;
    private static final long OVERRUN_MS = 17_000;
    private static final long WELDED_MS = 19_000;
    private static final long RECOVERY_MS = 5_000;
    private static final long LONGEST_REST_MS = 60_000;

    private final int loadClass;
    private @Nullable Long lastLoadedMs;
    private Caution.@Nullable Load unopened;
    private int loadedMv;
    private int lowestMv = Integer.MAX_VALUE;
    private boolean saidTesting;
    private boolean overran;
    private boolean welded;

    ClassicLoadTest(Sink sink, double ratedMah, long nowMs) {
        super(sink, nowMs);
        loadClass =
                1 + (int) CLASS_ENDS_MAH.stream().filter(end -> ratedMah > end).count();
    }

    int resistors() {
        return loadClass <= LAST_CLASS_WITH_ONE_RESISTOR ? 1 : 2;
    }

    @Nullable
    Long lastLoadedMs() {
        return lastLoadedMs;
    }

    /** From the order until the load is seen to open, or is given up as never having closed. */
    Caution.@Nullable Load unopened() {
        return unopened;
    }

    @Override
    boolean noteOrder(Sink notes) {
        var load = new Caution.Load(restMillivolts(), restMillivolts() - UNSEEN_SAG_MV);
        unopened = notes.noteLoad(load) ? load : null;
        return unopened != null;
    }

    boolean welded() {
        return welded;
    }

    @Override
    String order() {
        return String.valueOf(loadClass);
    }

    @Override
    Optional<String> refusal(int millivolts) {
        if (millivolts < LOWEST_REST_MV) {
            return Optional.of("voltage_low");
        }
        return millivolts > HIGHEST_REST_MV ? Optional.of("voltage_high") : Optional.empty();
    }

    @Override
    Reading follow(Reading reading) {
        long nowMs = reading.timeMs();
        int millivolts = reading.millivolts();
        if (lastLoadedMs == null && restMillivolts() - millivolts >= SAG_MV) {
            enter("load", nowMs);
        } else if (isLoaded()
                && inPhaseMs(nowMs) >= EARLIEST_OPENING_MS
                && new Caution.Load(restMillivolts(), loadedMv).isOpenAt(millivolts)) {
            unopened = null;
            enter("recovery", nowMs);
        }
        int milliamps = isLoaded() ? (int) Math.round(-resistors() * millivolts / RESISTOR_OHMS) : 0;
        Reading withLoad = new Reading(nowMs, millivolts, milliamps, reading.tempDc());
        record(withLoad);

        if (isLoaded()) {
            lastLoadedMs = nowMs;
            loadedMv = millivolts;
            lowestMv = Math.min(lowestMv, millivolts);
            unopened = new Caution.Load(restMillivolts(), lowestMv);
            danger(reading).ifPresentOrElse(reason -> abort(Outcome.FAULT, reason), () -> checkLength(nowMs));
        } else if (lastLoadedMs != null) {
            if (inPhaseMs(nowMs) >= RECOVERY_MS) {
                end(Outcome.COMPLETED, null);
            }
        } else if (sinceOrderMs(nowMs) >= (status() == ClassicLine.RESTING ? LONGEST_REST_MS : RESPONSE_MS)) {
            unopened = null;
            giveUpWaiting();
        }
        return withLoad;
    }

    private void checkLength(long nowMs) {
        if (inPhaseMs(nowMs) >= OVERRUN_MS && loadedMv - lowestMv > (restMillivolts() - lowestMv) / 2) {
            // It opened early, and the status that said so was lost.
            abort(Outcome.FAULT, "tester_stopped");
        } else if (inPhaseMs(nowMs) >= WELDED_MS) {
            welded = true;
            abort(Outcome.FAULT, "relay_welded");
        } else if (inPhaseMs(nowMs) >= OVERRUN_MS && !overran) {
            overran = true;
            switchOff();
        }
    }

    @Override
    void follow(int code, long nowMs) {
        if (code == ClassicLine.TESTING) {
            saidTesting = isLoaded();
        } else if (saidTesting && isLoaded() && inPhaseMs(nowMs) < EARLIEST_OPENING_MS) {
            abort(Outcome.FAULT, "tester_stopped");
        }
    }

    /** The measurement is whole by the recovery, and "all off" would stop the fan. */
    @Override
    void stop() {
        if (lastLoadedMs != null && !isLoaded()) {
            end(Outcome.COMPLETED, null);
        } else {
            super.stop();
        }
    }

    @Override
    @Nullable
    Long remainingMs(long nowMs) {
        return lastLoadedMs == null ? null : Math.max(0, (isLoaded() ? LOAD_MS : RECOVERY_MS) - inPhaseMs(nowMs));
    }

    private boolean isLoaded() {
        return phase().equals("load");
    }
}
