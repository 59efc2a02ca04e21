package org.cellbench.simulator;

import java.util.Random;

/** The firmware core and a battery in closed loop, on simulated time. Not thread-safe. */
final class Bench {
    static final int STEP_MS = 10;
    private static final int RESISTORS_FITTED = 4;

    private final Random random;
    private final FirmwareCore core;
    private final Sensors sensors;
    private BatteryModel battery;
    private long uptimeMs;
    private int closedResistors;

    /** The seed fixes the boot id and all noise. */
    Bench(BatterySpec spec, long seed) {
        random = new Random(seed);
        core = new FirmwareCore(RESISTORS_FITTED, random.nextInt());
        sensors = new Sensors(random);
        battery = new BatteryModel(spec, random);
    }

    FirmwareCore core() {
        return core;
    }

    long uptimeMs() {
        return uptimeMs;
    }

    void clampOn(BatterySpec spec) {
        battery = new BatteryModel(spec, random);
    }

    /** Hands the core a command; true if that began a run. */
    boolean deliver(byte[] command) {
        int before = core.runsBegun();
        core.receiveCommand(command);
        return core.runsBegun() != before;
    }

    void step() {
        uptimeMs += STEP_MS;
        closedResistors = core.step(sensors.read(battery.advance(closedResistors, STEP_MS / 1000.0)), uptimeMs);
    }
}
