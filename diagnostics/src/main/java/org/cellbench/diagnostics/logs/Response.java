package org.cellbench.diagnostics.logs;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.SampleColumns;
import org.cellbench.diagnostics.Statistics;
import org.hipparchus.stat.regression.SimpleRegression;

/**
 * How the voltage answers the current over some samples: charging raises it, and discharging lowers it.
 *
 * @param forVolts the movement that speaks for positive current charging, less that which speaks against
 * @param allVolts both together
 * @param order 1 if the voltage drifts the way that its steps say, -1 if the other way, as when the rows are reversed; else 0
 */
record Response(double forVolts, double allVolts, double noiseVolts, int order) {
    private static final double CLEAR_SHARE = 0.4;
    private static final double TELLING_DRIFT_SHARE = 0.02;
    private static final int LAG_SAMPLES = 3;

    /** Under a restless load, changes over this many samples are compared, which a lag of a few does not upset. */
    private static final int SPAN_SAMPLES = 50;

    private static final int RESTLESS_FROM_STEPS = 10;
    private static final double CLEAR_CORRELATION = 0.5;

    /** Between the changes of current and of voltage; 0 unless it is clear. */
    static double correlation(int from, int to, IntToDoubleFunction amps, IntToDoubleFunction volts) {
        SimpleRegression changes = new SimpleRegression();
        for (int i = from + SPAN_SAMPLES; i < to; i++) {
            changes.addData(
                    amps.applyAsDouble(i) - amps.applyAsDouble(i - SPAN_SAMPLES),
                    volts.applyAsDouble(i) - volts.applyAsDouble(i - SPAN_SAMPLES));
        }
        return changes.getN() >= 3 * SPAN_SAMPLES && Math.abs(changes.getR()) >= CLEAR_CORRELATION ? changes.getR() : 0;
    }

    /** Of the samples from {@code from} up to {@code to}. */
    static Response of(SampleColumns samples, int from, int to) {
        double peakAmps = IntStream.range(from, to)
                .mapToDouble(i -> Math.abs(samples.amps(i)))
                .max()
                .orElse(0);
        double steps = 0;
        double allSteps = 0;
        double drift = 0;
        int stepCount = 0;
        for (int i = from + 1; i < to && peakAmps > 0; i++) {
            double stepShare = (samples.amps(i) - samples.amps(i - 1)) / peakAmps;
            if (Math.abs(stepShare) > 0.25) {
                // Some samples to each side, as a logger's voltage may lead or lag its current.
                double volts = stepShare
                        * (samples.volts(Math.min(i + LAG_SAMPLES - 1, to - 1))
                                - samples.volts(Math.max(i - LAG_SAMPLES, from)));
                steps += volts;
                stepCount++;
                allSteps += Math.abs(volts);
            } else {
                drift += (samples.amps(i) + samples.amps(i - 1))
                        / 2
                        / peakAmps
                        * (samples.volts(i) - samples.volts(i - 1));
            }
        }
        double correlation = stepCount < RESTLESS_FROM_STEPS ? 0 : correlation(from, to, samples::amps, samples::volts);
        if (correlation != 0) {
            var volts = IntStream.range(from, to).mapToDouble(samples::volts).summaryStatistics();
            double swingVolts = volts.getMax() - volts.getMin();
            return new Response(Math.signum(correlation) * swingVolts, swingVolts, 0, 0);
        }
        double noise = Statistics.typical(from + 1, to, i -> Math.abs(samples.volts(i) - samples.volts(i - 1)));
        // With many steps, the recovery between them would pass for drift.
        boolean byStepsAlone = allSteps > 4 * Math.abs(samples.volts(to - 1) - samples.volts(from))
                && Math.abs(steps) > 0.8 * allSteps;
        boolean bothTell =
                Math.abs(steps) > 0.8 * allSteps && Math.abs(drift) > TELLING_DRIFT_SHARE * samples.volts(from);
        int order = bothTell ? (int) Math.signum(steps * drift) : 0;
        return byStepsAlone
                ? new Response(steps, allSteps, 0, order)
                : new Response(
                        steps + drift, allSteps + Math.abs(drift), allSteps > 0 || to - from < 10 ? 0 : noise, order);
    }

    /** 1 if positive current charges, -1 if it discharges, 0 if the voltage does not show it. */
    int sign() {
        return Math.abs(forVolts) > Math.max(CLEAR_SHARE * allVolts, 4 * noiseVolts) ? (int) Math.signum(forVolts) : 0;
    }
}
