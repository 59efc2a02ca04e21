package org.cellbench.benchmark;

import java.util.function.IntConsumer;

/**
 * Gives each tester a turn every second, by the clock, so that a slow pipeline is offered the same load as a fast one.
 * One tester in twenty makes load tests, and the rest make long discharges. It runs on the event loop.
 */
final class SteadyPace {
    static final long TICK_MS = 5;
    private static final int ONE_IN_MAKES_LOAD_TESTS = 20;

    /** Testers come on line over this many seconds. */
    private static final int RAMP_S = 10;

    private final RunTemplate discharge;
    private final RunTemplate loadTest;
    private long beganNanos;
    private long turnsTaken;

    SteadyPace(RunTemplate discharge, RunTemplate loadTest) {
        this.discharge = discharge;
        this.loadTest = loadTest;
    }

    /** Passes on the index of each of {@code count} testers whose turn has come. */
    void tick(int count, IntConsumer takeTurn) {
        beganNanos = beganNanos == 0 ? System.nanoTime() : beganNanos;
        long due = (System.nanoTime() - beganNanos) / 1_000 * count / 1_000_000;
        for (; turnsTaken < due; turnsTaken++) {
            int index = (int) (turnsTaken % count);
            if (turnsTaken / count >= index / ONE_IN_MAKES_LOAD_TESTS % RAMP_S) {
                takeTurn.accept(index);
            }
        }
    }

    /** Publishes the next message of the tester with that index, which starts a run if it has none. */
    void publishNext(SimulatedTester tester, int index) {
        if (tester.isRunning()) {
            tester.publishNext();
        } else {
            RunTemplate template = index % ONE_IN_MAKES_LOAD_TESTS == 0 ? loadTest : discharge;
            tester.start(template, ThroughputLoad.lengthOfNextRun(template, tester), null);
        }
    }
}
