package org.cellbench.diagnostics.pulse;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * R0 in series with one R1‖C1. For a given time constant the model is linear in its other unknowns, so the fit is a
 * search over that constant with a least-squares solution at each.
 */
public record TheveninFit(double r0Ohms, double r1Ohms, double c1Farads, double rmsVolts) {
    private static final int FEWEST_SAMPLES = 30;
    private static final int MOST_SAMPLES = 20_000;
    private static final int POINTS_PER_ROUND = 24;
    private static final int ROUNDS = 3;
    private static final double SWITCHED_SHARE_OF_PEAK = 0.75;
    /** The step through R0 must stand this far above what the model leaves unexplained. */
    private static final double CLEAR_OF_NOISE = 5;

    private record Trial(double tauS, double r0Ohms, double r1Ohms, double rmsVolts) {}

    /** Empty if the curve does not show the circuit: no clear step, or a relaxation too quick or too slow to see. */
    public static Optional<TheveninFit> of(Curve curve) {
        List<Sample> samples = curve.samples();
        if (samples.size() < FEWEST_SAMPLES || samples.size() > MOST_SAMPLES) {
            return Optional.empty();
        }
        double shortestS = 2 * curve.durationS() / samples.size();
        double longestS = curve.durationS();
        return best(curve, shortestS, longestS)
                .filter(fit -> fit.tauS() > shortestS * 1.05 && fit.tauS() < longestS / 1.05)
                .filter(fit -> fit.r1Ohms() > 0 && fit.r0Ohms() * curve.peakAmps() > CLEAR_OF_NOISE * fit.rmsVolts())
                .map(fit -> new TheveninFit(fit.r0Ohms(), fit.r1Ohms(), fit.tauS() / fit.r1Ohms(), fit.rmsVolts()));
    }

    private static Optional<Trial> best(Curve curve, double shortestS, double longestS) {
        Optional<Trial> best = Optional.empty();
        double fromS = shortestS;
        double toS = longestS;
        for (int round = 0; round < ROUNDS && fromS > 0; round++) {
            double firstS = fromS;
            double ratio = Math.pow(toS / fromS, 1.0 / POINTS_PER_ROUND);
            best = IntStream.rangeClosed(0, POINTS_PER_ROUND)
                    .mapToObj(i -> trial(curve, firstS * Math.pow(ratio, i)))
                    .flatMap(Optional::stream)
                    .min(Comparator.comparingDouble(Trial::rmsVolts));
            double bestS = best.map(Trial::tauS).orElse(0.0);
            fromS = bestS / ratio;
            toS = bestS * ratio;
        }
        return best;
    }

    /** Testers sample just before they switch, so a jump has flowed for the whole interval. A ramp has not. */
    private static double meanAmps(Sample before, Sample after, double peakAmps) {
        boolean switched = Math.abs(after.amps() - before.amps()) > SWITCHED_SHARE_OF_PEAK * peakAmps;
        return switched ? after.amps() : (before.amps() + after.amps()) / 2;
    }

    private static Optional<Trial> trial(Curve curve, double tauS) {
        List<Sample> samples = curve.samples();
        double peakAmps = curve.peakAmps();
        RealMatrix terms = MatrixUtils.createRealMatrix(samples.size(), 4);
        RealVector volts = new ArrayRealVector(samples.size());
        double throughR1Amps = 0;
        double coulombs = 0;
        for (int i = 0; i < samples.size(); i++) {
            Sample sample = samples.get(i);
            Sample before = samples.get(Math.max(0, i - 1));
            double stepS = sample.timeS() - before.timeS();
            double amps = meanAmps(before, sample, peakAmps);
            throughR1Amps += (amps - throughR1Amps) * -Math.expm1(-stepS / tauS);
            coulombs += amps * stepS;
            // The last two terms are the open-circuit voltage, and its drift with the charge that passes.
            terms.setRow(i, new double[] {sample.amps(), throughR1Amps, 1, coulombs});
            volts.setEntry(i, sample.volts());
        }
        DecompositionSolver solver = new QRDecomposition(terms, 1e-9).getSolver();
        if (!solver.isNonSingular()) {
            return Optional.empty();
        }
        RealVector solution = solver.solve(volts);
        double rmsVolts = terms.operate(solution).getDistance(volts) / Math.sqrt(samples.size());
        return Optional.of(new Trial(tauS, solution.getEntry(0), solution.getEntry(1), rmsVolts));
    }
}
