package org.cellbench.cli;

import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Throughput;
import org.cellbench.protocol.Procedure;

/** Which procedure a recorded curve looks like. When in doubt it is only monitoring, which gets no verdict. */
final class ProcedureGuess {
    private static final double LOAD_TEST_MIN_AMPS = 20;
    private static final double LOAD_TEST_MIN_S = 10;
    private static final double LOAD_TEST_MAX_S = 35;
    private static final double LONG_RUN_S = 600;
    private static final double ONE_WAY_RATIO = 20;

    private ProcedureGuess() {}

    static Procedure of(Curve curve) {
        double heavyLoadS = new Curve(curve.samples().stream()
                        .filter(sample -> -sample.amps() >= LOAD_TEST_MIN_AMPS)
                        .toList())
                .durationS();
        if (curve.durationS() < LONG_RUN_S) {
            return heavyLoadS >= LOAD_TEST_MIN_S && heavyLoadS <= LOAD_TEST_MAX_S
                    ? Procedure.LOAD_TEST
                    : Procedure.MONITOR;
        }
        Throughput passed = Throughput.of(curve);
        if (passed.dischargedAh() > ONE_WAY_RATIO * passed.chargedAh()) {
            return Procedure.CAPACITY_TEST;
        }
        return passed.chargedAh() > ONE_WAY_RATIO * passed.dischargedAh() ? Procedure.CHARGE : Procedure.MONITOR;
    }
}
