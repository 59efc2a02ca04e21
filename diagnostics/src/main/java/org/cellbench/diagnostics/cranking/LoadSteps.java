package org.cellbench.diagnostics.cranking;

import java.util.List;
import java.util.OptionalDouble;
import org.cellbench.diagnostics.Sample;

/** Sudden changes under load, which tell a loose clamp from a failing cell. */
final class LoadSteps {
    /** Relays bounce and the voltage falls fast at first; neither is a fault. */
    private static final double SETTLING_S = 0.3;
    /** Between samples further apart than this, a step cannot be told from a slope. */
    private static final double LONGEST_STEP_S = 1.1;

    private static final double CLAMP_RISE_VOLTS = 0.3;
    private static final double STEADY_SHARE = 0.15;
    private static final double DROP_OUT_SHARE = 0.1;
    private static final double CELL_STEP_VOLTS = 1.5;
    /** A sample may catch a step halfway, so the fall is also taken over this long. */
    private static final double CELL_STEP_S = 0.2;

    private LoadSteps() {}

    /** A battery under a steady load never jumps up, and a sound contact never lets go. */
    static boolean showLooseClamp(LoadTrace trace, double voltsScale) {
        List<Sample> samples = settled(trace);
        double peakAmps = LoadTrace.peakLoadAmps(trace.loaded());
        if (samples.stream().anyMatch(sample -> -sample.amps() < DROP_OUT_SHARE * peakAmps)) {
            return true;
        }
        for (int i = 1; i < samples.size(); i++) {
            Sample from = samples.get(i - 1);
            Sample to = samples.get(i);
            boolean jumped =
                    to.volts() - from.volts() > CLAMP_RISE_VOLTS * Math.max(1, voltsScale) || !loadIsSteady(from, to);
            if (jumped && to.timeS() - from.timeS() <= LONGEST_STEP_S) {
                return true;
            }
        }
        return false;
    }

    /** The volts lost, if about a cell's worth went in one step and stayed away. */
    static OptionalDouble cellDropOutVolts(LoadTrace trace) {
        List<Sample> samples = settled(trace);
        // Not the last sample: a logger may read it as the load opens.
        for (int i = 1; i < samples.size() - 1; i++) {
            Sample to = samples.get(i);
            boolean twoBack = i > 1 && to.timeS() - samples.get(i - 2).timeS() <= CELL_STEP_S + LoadTrace.EPSILON_S;
            Sample from = samples.get(twoBack ? i - 2 : i - 1);
            double lostVolts = from.volts() - to.volts();
            if (lostVolts >= CELL_STEP_VOLTS && to.timeS() - from.timeS() <= LONGEST_STEP_S) {
                return OptionalDouble.of(lostVolts);
            }
        }
        return OptionalDouble.empty();
    }

    /** Steady in current, as an electronic load is, or in resistance, as a resistor is. */
    private static boolean loadIsSteady(Sample from, Sample to) {
        double currentRatio = to.amps() / from.amps();
        return Math.abs(currentRatio - 1) <= STEADY_SHARE
                || Math.abs(currentRatio * from.volts() / to.volts() - 1) <= STEADY_SHARE;
    }

    private static List<Sample> settled(LoadTrace trace) {
        return trace.loaded().stream()
                .filter(sample -> trace.secondsIntoLoad(sample) >= SETTLING_S)
                .toList();
    }
}
