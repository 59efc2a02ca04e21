package org.cellbench.simulator;

import java.util.Random;

/** The tester's converters: noise, then steps, then the end of the range. */
final class Sensors {
    private static final double VOLTS_NOISE = 0.003;
    private static final double VOLTS_STEP = 0.00125;
    private static final double VOLTS_RANGE = 36;
    private static final double AMPS_NOISE = 0.012;
    private static final double AMPS_STEP = 0.0125;
    private static final double AMPS_RANGE = 409;
    private static final double TEMP_NOISE_C = 0.04;

    record Readings(int millivolts, int milliamps, int tempDc, boolean saturated) {}

    private final Random random;

    Sensors(Random random) {
        this.random = random;
    }

    Readings read(BatteryModel.Terminals terminals) {
        return new Readings(
                thousandths(terminals.volts(), VOLTS_NOISE, VOLTS_STEP, VOLTS_RANGE),
                thousandths(terminals.amps(), AMPS_NOISE, AMPS_STEP, AMPS_RANGE),
                (int) Math.round(10 * (terminals.tempC() + random.nextGaussian() * TEMP_NOISE_C)),
                Math.abs(terminals.volts()) >= VOLTS_RANGE || Math.abs(terminals.amps()) >= AMPS_RANGE);
    }

    private int thousandths(double value, double noise, double step, double range) {
        double stepped = Math.rint((value + random.nextGaussian() * noise) / step) * step;
        return (int) Math.round(1000 * Math.max(-range, Math.min(range, stepped)));
    }
}
