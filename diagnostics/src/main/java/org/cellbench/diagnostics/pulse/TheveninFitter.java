package org.cellbench.diagnostics.pulse;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Statistics;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * For a given time constant the model is linear in its other unknowns, so the fit is a search over that constant with a
 * least-squares solution at each.
 */
final class TheveninFitter {
    private static final int FEWEST_SAMPLES = 30;
    private static final int MOST_SAMPLES = 20_000;
    private static final double LONGEST_STEP_S = 2.5;
    private static final int POINTS_PER_ROUND = 24;
    private static final int ROUNDS = 3;
    private static final double SWITCHED_SHARE_OF_PEAK = 0.75;
    private static final double STEP_SHARE_OF_PEAK = 0.2;
    /** The step through R0 must stand this far above what the model leaves unexplained. */
    private static final double CLEAR_OF_NOISE = 5;

    private static final double NEEDED_FROM_F_RATIO = 4;
    private static final double ONLY_NOISE_UNTIL = 1.25;

    private record Trial(double tauS, RealVector terms, RealVector modelVolts, double rmsVolts) {
        double r0Ohms() {
            return terms.getEntry(0);
        }

        double r1Ohms() {
            return terms.getEntry(1);
        }
    }

    private final Curve curve;
    private final double peakAmps;

    TheveninFitter(Curve window) {
        int stride = window.size() / MOST_SAMPLES + 1;
        this.curve = stride == 1
                ? window
                : new Curve(IntStream.iterate(0, i -> i < window.size(), i -> i + stride)
                        .mapToObj(window.samples()::get)
                        .toList());
        this.peakAmps = curve.peakAmps();
    }

    Pulse fit() {
        int step = IntStream.range(1, curve.size())
                .boxed()
                .max(Comparator.comparing(this::stepAmps))
                .orElse(0);
        if (step == 0 || stepAmps(step) <= STEP_SHARE_OF_PEAK * peakAmps) {
            return Pulse.none(Pulse.Obstacle.NO_STEP);
        }
        double sampledS =
                Math.max(curve.stepS(step), Statistics.typical(step, Math.min(curve.size(), step + 10), curve::stepS));
        if (curve.size() < FEWEST_SAMPLES || sampledS > LONGEST_STEP_S || sampledS == 0) {
            return Pulse.none(Pulse.Obstacle.TOO_COARSE);
        }
        double shortestS = 2 * sampledS;
        double longestS = curve.durationS();
        Trial best = best(shortestS, longestS, false)
                .map(steady -> best(shortestS, longestS, true)
                        .filter(drifting -> isRealDrift(drifting, steady))
                        .orElse(steady))
                .orElse(null);
        if (best == null) {
            return Pulse.none(Pulse.Obstacle.UNCLEAR);
        } else if (best.tauS() < shortestS * 1.05) {
            return Pulse.none(Pulse.Obstacle.TOO_COARSE);
        } else if (best.tauS() > longestS / 1.05) {
            return Pulse.none(Pulse.Obstacle.TOO_SLOW);
        } else if (best.r1Ohms() * peakAmps <= best.rmsVolts()
                || best.r0Ohms() * peakAmps <= CLEAR_OF_NOISE * best.rmsVolts()) {
            return Pulse.none(Pulse.Obstacle.UNCLEAR);
        }
        return Pulse.of(
                new TheveninFit(best.r0Ohms(), best.r1Ohms(), best.tauS() / best.r1Ohms(), best.rmsVolts()),
                curve,
                best.modelVolts().toArray());
    }

    /**
     * The open-circuit voltage moves a little with the charge that passes. But a term for that would also soak up a
     * real cell's slower relaxations, so it counts only where it is needed and then leaves nothing but noise.
     */
    private boolean isRealDrift(Trial drifting, Trial steady) {
        IntToDoubleFunction miss = i -> curve.volts(i) - drifting.modelVolts().getEntry(i);
        double noiseVolts = Math.sqrt(IntStream.range(1, curve.size())
                .mapToDouble(i -> Math.pow(miss.applyAsDouble(i) - miss.applyAsDouble(i - 1), 2) / 2)
                .average()
                .orElse(0));
        return drifting.terms().getEntry(3) > 0
                && curve.size() * (Math.pow(steady.rmsVolts() / drifting.rmsVolts(), 2) - 1) > NEEDED_FROM_F_RATIO
                && drifting.rmsVolts() < ONLY_NOISE_UNTIL * noiseVolts;
    }

    private double stepAmps(int index) {
        return Math.abs(curve.amps(index) - curve.amps(index - 1));
    }

    private Optional<Trial> best(double shortestS, double longestS, boolean withDrift) {
        Optional<Trial> best = Optional.empty();
        double fromS = shortestS;
        double toS = longestS;
        for (int round = 0; round < ROUNDS && fromS > 0; round++) {
            double firstS = fromS;
            double ratio = Math.pow(toS / fromS, 1.0 / POINTS_PER_ROUND);
            best = IntStream.rangeClosed(0, POINTS_PER_ROUND)
                    .mapToObj(i -> trial(firstS * Math.pow(ratio, i), withDrift))
                    .flatMap(Optional::stream)
                    .min(Comparator.comparingDouble(Trial::rmsVolts));
            double bestS = best.map(Trial::tauS).orElse(0.0);
            fromS = bestS / ratio;
            toS = bestS * ratio;
        }
        return best;
    }

    /** Testers sample just before they switch, so a jump has flowed for the whole interval. A ramp has not. */
    private double meanAmps(int index) {
        return stepAmps(index) > SWITCHED_SHARE_OF_PEAK * peakAmps
                ? curve.amps(index)
                : (curve.amps(index - 1) + curve.amps(index)) / 2;
    }

    private Optional<Trial> trial(double tauS, boolean withDrift) {
        RealMatrix terms = MatrixUtils.createRealMatrix(curve.size(), withDrift ? 4 : 3);
        double coulombs = 0;
        RealVector volts = new ArrayRealVector(curve.size());
        // Whatever flows at the start has flowed for long.
        double throughR1Amps = curve.amps(0);
        for (int i = 0; i < curve.size(); i++) {
            if (i > 0) {
                throughR1Amps += (meanAmps(i) - throughR1Amps) * -Math.expm1(-curve.stepS(i) / tauS);
                coulombs += meanAmps(i) * curve.stepS(i);
            }
            // The last two terms are the open-circuit voltage, and its drift.
            terms.setRow(
                    i,
                    Arrays.copyOf(
                            new double[] {curve.amps(i), throughR1Amps, 1, coulombs}, terms.getColumnDimension()));
            volts.setEntry(i, curve.volts(i));
        }
        DecompositionSolver solver = new QRDecomposition(terms, 1e-9).getSolver();
        if (!solver.isNonSingular()) {
            return Optional.empty();
        }
        RealVector solution = solver.solve(volts);
        RealVector model = terms.operate(solution);
        return Optional.of(new Trial(tauS, solution, model, model.getDistance(volts) / Math.sqrt(curve.size())));
    }
}
