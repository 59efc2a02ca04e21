package org.cellbench.diagnostics.segments;

import java.util.function.IntToDoubleFunction;

/** How much current a sensor may show with nothing connected, judged from the log itself. */
public final class RestCurrent {
    /** Loggers with a shunt read up to about 0.04 A. */
    private static final double USUAL_OFFSET_AMPS = 0.05;
    /** Lowers the limit for small cells, whose whole load may be under that. */
    private static final double MOST_SHARE_OF_PEAK = 0.1;
    /** A Hall sensor's offset grows with its range. A sensor that ever rests at exactly zero has none. */
    private static final double HALL_SHARE_OF_PEAK = 0.03;

    private static final double MOST_OFFSET_AMPS = 0.5;
    private static final int ZEROS_IN_A_ROW = 5;
    private static final double SINGLE_CELL_VOLTS = 5;
    private static final double STILL_VOLTAGE_SHARE = 0.01;
    private static final double FLICKERING_SHARE = 0.2;

    private RestCurrent() {}

    public static double limitAmps(int size, IntToDoubleFunction volts, IntToDoubleFunction amps) {
        double peakAmps = 0;
        double lowestVolts = Double.POSITIVE_INFINITY;
        double highestVolts = Double.NEGATIVE_INFINITY;
        int flickers = 0;
        for (int i = 0; i < size; i++) {
            double nowAmps = amps.applyAsDouble(i);
            double nowVolts = volts.applyAsDouble(i);
            peakAmps = Math.max(peakAmps, Math.abs(nowAmps));
            lowestVolts = Math.min(lowestVolts, nowVolts);
            highestVolts = Math.max(highestVolts, nowVolts);
            flickers += i > 0 && Math.signum(nowAmps) != Math.signum(amps.applyAsDouble(i - 1)) ? 1 : 0;
        }
        boolean still = highestVolts - lowestVolts < STILL_VOLTAGE_SHARE * highestVolts;
        boolean nothingButOffset = peakAmps <= USUAL_OFFSET_AMPS && (still || highestVolts > SINGLE_CELL_VOLTS);
        boolean nothingButNoise = peakAmps <= MOST_OFFSET_AMPS && size > 20 && flickers > FLICKERING_SHARE * size;
        if (nothingButOffset || nothingButNoise) {
            return peakAmps;
        }
        double limit = Math.min(USUAL_OFFSET_AMPS, MOST_SHARE_OF_PEAK * peakAmps);
        return restsAtZero(size, amps)
                ? limit
                : Math.max(limit, Math.min(MOST_OFFSET_AMPS, HALL_SHARE_OF_PEAK * peakAmps));
    }

    private static boolean restsAtZero(int size, IntToDoubleFunction amps) {
        int zeros = 0;
        for (int i = 0; i < size && zeros < ZEROS_IN_A_ROW; i++) {
            zeros = amps.applyAsDouble(i) == 0 ? zeros + 1 : 0;
        }
        return zeros >= ZEROS_IN_A_ROW;
    }
}
