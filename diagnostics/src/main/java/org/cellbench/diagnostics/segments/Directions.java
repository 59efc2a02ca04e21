package org.cellbench.diagnostics.segments;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Statistics;

/** Says of each sample whether it charges (1), discharges (-1) or rests (0). */
final class Directions {
    /** A current within the sensor's offset is real if it moves the voltage this much in the second half of its time. */
    private static final double TRAVEL_SHARE = 0.01;

    private static final double SLOW_LOAD_S = 600;
    private static final int SLOW_LOAD_SAMPLES = 10;
    private static final double HELD_VOLTAGE_SHARE = 0.997;
    private static final double LONGEST_SINKING_S = 1_800;
    private static final int SETTLED_SAMPLES = 5;
    private static final int LONGEST_DIP_SAMPLES = 2;
    private static final double LONGEST_DIP_STEPS = 3.5;

    private final Curve curve;
    private final byte[] signs;

    private Directions(Curve curve) {
        this.curve = curve;
        this.signs = new byte[curve.size()];
    }

    static byte[] of(Curve curve) {
        Directions directions = new Directions(curve);
        double limitAmps = RestCurrent.limitAmps(curve.size(), curve::volts, curve::amps);
        for (int i = 0; i < curve.size(); i++) {
            directions.signs[i] = (byte) (Math.abs(curve.amps(i)) > limitAmps ? Math.signum(curve.amps(i)) : 0);
        }
        directions.rescueFaintLoads();
        directions.closeDips();
        directions.dropBlips();
        directions.closeDips();
        directions.joinFloats();
        return directions.signs;
    }

    /** Where the run of equal signs that begins at {@code from} ends. */
    static int endOfRun(byte[] signs, int from) {
        int to = from;
        while (to < signs.length && signs[to] == signs[from]) {
            to++;
        }
        return to;
    }

    private void rescueFaintLoads() {
        for (int from = 0, to; from < signs.length; from = Math.max(to, from + 1)) {
            double sign = Math.signum(curve.amps(from));
            to = from;
            while (to < signs.length && signs[to] == 0 && sign != 0 && Math.signum(curve.amps(to)) == sign) {
                to++;
            }
            if (movesTheVoltage(from, to, sign)) {
                Arrays.fill(signs, from, to, (byte) sign);
            } else if (sign > 0 && from > 0 && signs[from - 1] > 0) {
                // The tail of a charge, for as long as the charger holds the voltage up.
                for (int i = from;
                        i < to && curve.volts(i) >= HELD_VOLTAGE_SHARE * curve.volts(from - 1) && isTapering(from);
                        i++) {
                    signs[i] = 1;
                }
            }
        }
    }

    /** Rather than switched off. */
    private boolean isTapering(int index) {
        return curve.amps(index) > curve.amps(index - 1) / 3;
    }

    /** A battery at rest drifts too, but nearly all of that is over in the first half. */
    private boolean movesTheVoltage(int from, int to, double sign) {
        if (to - from < SLOW_LOAD_SAMPLES || curve.timeS(to - 1) - curve.timeS(from) < SLOW_LOAD_S) {
            return false;
        }
        int middle = curve.indexAt((curve.timeS(from) + curve.timeS(to - 1)) / 2);
        double lastVolts = Statistics.typical(to - 3, to, curve::volts);
        double lateVolts = sign * (lastVolts - curve.volts(middle));
        return lateVolts > TRAVEL_SHARE * lastVolts && lateVolts > sign * (lastVolts - curve.volts(from)) / 5;
    }

    /** A pulsing charger, or a noisy sensor, reads nothing for a sample now and then. */
    private void closeDips() {
        for (int from = 0, to; from < signs.length; from = to) {
            to = endOfRun(signs, from);
            boolean between = from > 1 && to + 1 < signs.length && signs[from - 1] == signs[to];
            if (signs[from] == 0
                    && between
                    && to - from <= LONGEST_DIP_SAMPLES
                    && curve.timeS(to) - curve.timeS(from - 1)
                            <= LONGEST_DIP_STEPS * Math.max(curve.stepS(from - 1), curve.stepS(to + 1))
                    && Math.max(
                                    Math.abs(curve.volts(from) / curve.volts(from - 1) - 1),
                                    Math.abs(curve.volts(from) / curve.volts(to) - 1))
                            < 0.01) {
                Arrays.fill(signs, from, to, signs[to]);
            }
        }
    }

    /** When a charger drops to its float voltage, no current flows until the battery has sunk to that. */
    private void joinFloats() {
        for (int from = 0, to; from < signs.length; from = to) {
            to = endOfRun(signs, from);
            if (signs[from] == 0
                    && from > 0
                    && to < signs.length
                    && signs[from - 1] > 0
                    && signs[to] > 0
                    && curve.timeS(to) - curve.timeS(from - 1) <= LONGEST_SINKING_S) {
                int end = endOfRun(signs, to);
                double beforeVolts = Statistics.typical(Math.max(0, from - SETTLED_SAMPLES), from, curve::volts);
                double highestVolts =
                        IntStream.range(to, end).mapToDouble(curve::volts).max().orElseThrow();
                Arrays.fill(signs, from, to, (byte) (highestVolts < ChargeStages.FLOAT_SHARE * beforeVolts ? 1 : 0));
            }
        }
    }

    /** One sample spans no time. */
    private void dropBlips() {
        for (int from = 0, to; from < signs.length; from = to) {
            to = endOfRun(signs, from);
            if (to - from == 1) {
                signs[from] = 0;
            }
        }
    }
}
