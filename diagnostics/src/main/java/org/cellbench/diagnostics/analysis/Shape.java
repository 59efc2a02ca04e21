package org.cellbench.diagnostics.analysis;

import java.util.stream.IntStream;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.segments.Kind;
import org.cellbench.diagnostics.segments.Throughput;

/** Which procedure a recorded curve looks like. When in doubt it is only monitoring. */
public enum Shape {
    LOAD_TEST,
    CHARGE,
    CAPACITY_TEST,
    PULSE_TEST,
    MONITOR;

    private static final double LOAD_TEST_MIN_AMPS = 20;
    private static final double LOAD_TEST_MIN_S = 10;
    private static final double LOAD_TEST_MAX_S = 35;
    private static final double LOAD_TEST_MIN_VOLTS = 9;
    private static final double LOAD_TEST_MAX_VOLTS = 15;
    private static final double LONG_RUN_S = 600;

    public static Shape of(Curve curve, Analysis analysis) {
        Throughput passed = analysis.totals();
        if (curve.durationS() >= LONG_RUN_S) {
            boolean longDischarge = analysis.segments().stream()
                    .anyMatch(each -> each.kind() == Kind.DISCHARGE && each.durationS() >= LONG_RUN_S / 2);
            return longDischarge ? CAPACITY_TEST : passed.chargedAh() > 20 * passed.dischargedAh() ? CHARGE : MONITOR;
        }
        int[] heavy = IntStream.range(0, curve.size())
                .filter(i -> -curve.amps(i) >= LOAD_TEST_MIN_AMPS)
                .toArray();
        double heavyS = heavy.length == 0 ? 0 : curve.timeS(heavy[heavy.length - 1]) - curve.timeS(heavy[0]);
        if (heavyS >= LOAD_TEST_MIN_S
                && heavyS <= LOAD_TEST_MAX_S
                && curve.volts(0) >= LOAD_TEST_MIN_VOLTS
                && curve.volts(0) <= LOAD_TEST_MAX_VOLTS) {
            return LOAD_TEST;
        }
        return analysis.pulse().fit() != null && analysis.segments().size() == 3 ? PULSE_TEST : MONITOR;
    }
}
