package org.cellbench.edge.classic;

import org.cellbench.protocol.Reading;
import org.jspecify.annotations.Nullable;

/** Follows a load that outlasted its run, as after a stop, a pulled cable or a restart, until the voltage springs back. */
final class OpeningWatch {
    private static final long ORDER_AGAIN_MS = 2_000;
    private static final long WELDED_MS = 4_000;

    enum Step {
        WAIT,
        SWITCH_OFF,
        OPEN,
        WELDED
    }

    private Caution.Load load;
    private @Nullable Long watchedSinceMs;
    private long orderDueMs;

    OpeningWatch(Caution.Load load, long orderDueMs) {
        this.load = load;
        this.orderDueMs = orderDueMs;
    }

    /** "All off" has only just been ordered. */
    static OpeningWatch afterAllOff(Caution.Load load, long nowMs) {
        return new OpeningWatch(load, nowMs + ORDER_AGAIN_MS);
    }

    Step take(Reading reading) {
        long nowMs = reading.timeMs();
        int millivolts = reading.millivolts();
        if (millivolts < ClassicRun.NO_BATTERY_MV || load.isOpenAt(millivolts)) {
            return Step.OPEN;
        }
        load = new Caution.Load(load.restMv(), Math.min(load.loadedMv(), millivolts));
        watchedSinceMs = watchedSinceMs == null ? nowMs : watchedSinceMs;
        if (nowMs - watchedSinceMs >= WELDED_MS) {
            return Step.WELDED;
        } else if (nowMs >= orderDueMs) {
            orderDueMs = nowMs + ORDER_AGAIN_MS;
            return Step.SWITCH_OFF;
        }
        return Step.WAIT;
    }

    /** Time without readings is no sign of a weld. */
    void interrupt() {
        watchedSinceMs = null;
    }

    Caution.Load load() {
        return load;
    }
}
