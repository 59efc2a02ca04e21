package org.cellbench.diagnostics.cranking;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.cellbench.diagnostics.Sample;
import org.hipparchus.stat.regression.SimpleRegression;

/**
 * The voltage and current at one moment of a steady load, with the sensors' noise smoothed away.
 *
 * @param amps a magnitude
 * @param noiseVolts the standard error that is left in {@code volts}
 */
record Level(double volts, double amps, double noiseVolts) {
    private static final double LONGEST_WINDOW_S = 1;
    private static final int FEWEST_SMOOTHED = 4;

    /** From a line through the samples that lead up to the one nearest that time. */
    static Level at(List<Sample> level, double secondsIn) {
        double beganS = level.get(0).timeS();
        Sample nearest =
                Collections.min(level, Comparator.comparingDouble(each -> Math.abs(each.timeS() - beganS - secondsIn)));
        // The first half of a short level is still settling, and is no straight line.
        double fromS = nearest.timeS() - Math.min(LONGEST_WINDOW_S, (nearest.timeS() - beganS) / 2);
        List<Sample> window = level.stream()
                .filter(each -> each.timeS() >= fromS - LoadTrace.EPSILON_S && each.timeS() <= nearest.timeS())
                .toList();
        if (window.size() < FEWEST_SMOOTHED || window.get(0).timeS() == nearest.timeS()) {
            return new Level(nearest.volts(), -nearest.amps(), 0);
        }
        SimpleRegression volts = line(window, Sample::volts);
        return new Level(
                volts.predict(nearest.timeS()),
                -line(window, Sample::amps).predict(nearest.timeS()),
                // At the end of a fitted line, the error is twice that of the mean.
                2 * Math.sqrt(volts.getMeanSquareError() / window.size()));
    }

    static Level atEnd(List<Sample> level) {
        return at(level, LoadTrace.last(level).timeS() - level.get(0).timeS());
    }

    static SimpleRegression line(List<Sample> samples, ToDoubleFunction<Sample> value) {
        SimpleRegression line = new SimpleRegression();
        samples.forEach(each -> line.addData(each.timeS(), value.applyAsDouble(each)));
        return line;
    }
}
