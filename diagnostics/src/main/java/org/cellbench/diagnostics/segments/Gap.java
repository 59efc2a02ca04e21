package org.cellbench.diagnostics.segments;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Statistics;
import org.cellbench.diagnostics.phrases.Phrase;
import org.cellbench.diagnostics.phrases.PhraseCode;

/**
 * A time under load with no samples.
 *
 * @param ah what the current around it would have passed
 * @param bridged whether that is counted, because the voltage shows that the load went on
 */
public record Gap(double startS, double durationS, double ah, boolean bridged) {
    private static final double SHORTEST_S = 5;
    /** A Cellbench tester samples only every 30 s while little changes. */
    private static final double LONGEST_THINNED_S = 31;

    private static final double TIMES_THE_USUAL_STEP = 5;
    private static final double SHORTEST_AT_EDGE_S = 300;
    private static final double TIMES_THE_RESTS_STEP = 1.5;
    private static final int NEIGHBOURS = 16;
    private static final int FEWEST_NEIGHBOURS = 3;
    private static final double SAME_CURRENT_SHARE = 0.1;
    private static final double HOUR_S = 3_600;

    /**
     * Whether the step up to sample {@code index} is far longer than those around it, from {@code from} to {@code to}.
     * Many loggers sample on change, so no one interval holds for a whole file.
     */
    static boolean isAt(Curve curve, int index, int from, int to, double usualStepS) {
        double stepS = curve.stepS(index);
        boolean unchanged = Math.abs(curve.amps(index) / curve.amps(index - 1) - 1) <= SAME_CURRENT_SHARE;
        if (stepS <= Math.max(unchanged ? LONGEST_THINNED_S : SHORTEST_S, TIMES_THE_USUAL_STEP * usualStepS)) {
            return false;
        }
        double[] around = IntStream.range(Math.max(from + 1, index - NEIGHBOURS), Math.min(to, index + NEIGHBOURS + 1))
                .filter(i -> i != index)
                .mapToDouble(curve::stepS)
                .sorted()
                .toArray();
        // The longest two may be gaps themselves.
        return around.length >= FEWEST_NEIGHBOURS
                && stepS > TIMES_THE_USUAL_STEP * around[around.length - (around.length >= NEIGHBOURS ? 3 : 1)];
    }

    /** Loggers sample a rest sparsely, so the step into or out of a load has to be long by the habits of both sides. */
    static boolean isAtEdge(Curve curve, int index, boolean loadFollows) {
        if (index == 0 || index == curve.size() || curve.stepS(index) < SHORTEST_AT_EDGE_S) {
            return false;
        }
        DoubleStream before =
                IntStream.range(Math.max(1, index - NEIGHBOURS), index).mapToDouble(curve::stepS);
        DoubleStream after = IntStream.range(index + 1, Math.min(curve.size(), index + 1 + NEIGHBOURS))
                .mapToDouble(curve::stepS);
        return curve.stepS(index) > TIMES_THE_USUAL_STEP * Statistics.median(loadFollows ? after : before)
                && curve.stepS(index)
                        > TIMES_THE_RESTS_STEP
                                * (loadFollows ? before : after).max().orElse(0);
    }

    /** Inside the load that lasts from sample {@code from} up to {@code to}. */
    static Gap within(Curve curve, int index, int from, int to) {
        double stepS = curve.stepS(index);
        double amps = (curve.amps(index - 1) + curve.amps(index)) / 2;
        int before = Math.min(index - 2, curve.indexAt(curve.timeS(index - 1) - stepS));
        int after = Math.max(index + 1, curve.indexAt(curve.timeS(index) + stepS));
        double slowestVoltsPerS = DoubleStream.of(
                        voltsPerS(curve, Math.max(from, before), index - 1),
                        voltsPerS(curve, index, Math.min(to - 1, after)))
                .filter(Double::isFinite)
                .map(slope -> Math.signum(amps) * slope)
                .min()
                .orElse(0);
        boolean wentOn = slowestVoltsPerS > 0
                && Math.signum(amps) * voltsPerS(curve, index - 1, index) > slowestVoltsPerS / 2
                && Math.abs(curve.amps(index) - curve.amps(index - 1)) <= SAME_CURRENT_SHARE * Math.abs(amps);
        return new Gap(curve.timeS(index - 1), stepS, Math.abs(amps) * stepS / HOUR_S, wentOn);
    }

    /** At the start or the end of a load, which may have switched at any time in it. */
    static Gap atEdge(Curve curve, int index, double amps) {
        return new Gap(curve.timeS(index - 1), curve.stepS(index), Math.abs(amps) * curve.stepS(index) / HOUR_S, false);
    }

    private static double voltsPerS(Curve curve, int from, int to) {
        return (curve.volts(to) - curve.volts(from)) / (curve.timeS(to) - curve.timeS(from));
    }

    Phrase describe() {
        PhraseCode outcome = bridged
                ? PhraseCode.GAP_BRIDGED
                : Math.abs(durationS / HOUR_S - 1.05) < 0.1
                        ? PhraseCode.GAP_MAY_BE_SUMMER_TIME
                        : PhraseCode.GAP_LEFT_OUT;
        return Phrase.of(
                PhraseCode.GAP,
                Phrase.whole(durationS),
                Phrase.whole(startS),
                Phrase.of(outcome, Phrase.significant(ah, 3)));
    }
}
