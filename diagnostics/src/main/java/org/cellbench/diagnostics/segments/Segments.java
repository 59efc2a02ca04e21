package org.cellbench.diagnostics.segments;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Statistics;
import org.cellbench.diagnostics.phrases.Phrase;
import org.cellbench.diagnostics.phrases.PhraseCode;
import org.jspecify.annotations.Nullable;

/**
 * Divides a curve into segments, and integrates each by the trapezoid rule. The interval in which a load switched is
 * left out, since nobody knows when in it that happened.
 */
public final class Segments {
    private static final double HOUR_S = 3_600;
    private static final int PROFILE_STEPS = 20;
    private static final double PROFILED_FROM_S = 300;
    private static final int GAPS_NAMED = 10;
    /** A voltage that went this far against the load in a gap shows that something else was done to the battery. */
    private static final double RECOVERY_SHARE = 0.02;

    private static final double MUCH_SWITCHING_SHARE = 0.05;
    private static final int MANY_SEGMENTS = 20;

    private final Curve curve;
    private final double usualStepS;
    private final List<Segment> segments = new ArrayList<>();
    private final List<Gap> gaps = new ArrayList<>();
    private double switchingAh;

    private Segments(Curve curve) {
        this.curve = curve;
        this.usualStepS = Statistics.typical(1, curve.size(), curve::stepS);
    }

    public static Segments of(Curve curve) {
        Segments result = new Segments(curve);
        byte[] signs = Directions.of(curve);
        for (int from = 0, to; from < signs.length; from = to) {
            to = Directions.endOfRun(signs, from);
            if (signs[from] == 0) {
                result.addRest(from, to);
            } else {
                result.addLoads(Kind.ofSign(signs[from]), from, to);
            }
        }
        return result;
    }

    public List<Segment> list() {
        return Collections.unmodifiableList(segments);
    }

    public List<String> warnings() {
        return Phrase.englishList(warningPhrases());
    }

    public List<Phrase> warningPhrases() {
        List<Phrase> warnings = new ArrayList<>(gaps.stream()
                .sorted(Comparator.comparingDouble(gap -> -gap.ah()))
                .limit(GAPS_NAMED)
                .sorted(Comparator.comparingDouble(Gap::startS))
                .map(Gap::describe)
                .toList());
        if (gaps.size() > GAPS_NAMED) {
            warnings.add(Phrase.of(PhraseCode.SMALLER_GAPS, gaps.size() - GAPS_NAMED));
        }
        double countedAh = segments.stream().mapToDouble(Segment::ah).sum();
        if (segments.size() > MANY_SEGMENTS && switchingAh > MUCH_SWITCHING_SHARE * countedAh) {
            warnings.add(Phrase.of(PhraseCode.LOAD_SWITCHES_BETWEEN_SAMPLES, Phrase.significant(switchingAh, 3)));
        }
        return warnings;
    }

    /** Of the step up to that sample, as a magnitude. */
    public static double ah(Curve curve, int index) {
        return Math.abs(curve.amps(index - 1) + curve.amps(index)) / 2 * curve.stepS(index) / HOUR_S;
    }

    /** From one sample to a later one, gaps and all. */
    public static double ahBetween(Curve curve, int first, int last) {
        var stepsAh = new DoubleSummaryStatistics();
        for (int i = first + 1; i <= last; i++) {
            stepsAh.accept(ah(curve, i));
        }
        return stepsAh.getSum();
    }

    private double wh(int index) {
        return Math.abs(curve.amps(index - 1) * curve.volts(index - 1) + curve.amps(index) * curve.volts(index))
                / 2
                * curve.stepS(index)
                / HOUR_S;
    }

    /** A rest takes in the intervals in which the loads around it switched. */
    private void addRest(int from, int to) {
        double startS = curve.timeS(Math.max(0, from - 1));
        var volts = IntStream.range(from, to).mapToDouble(curve::volts).summaryStatistics();
        segments.add(new Segment(
                Kind.REST,
                startS,
                curve.timeS(Math.min(to, curve.size() - 1)) - startS,
                0,
                0,
                0,
                volts.getMin(),
                volts.getMax(),
                curve.volts(from),
                // The last sample before a load may already show its sag.
                Statistics.typical(Math.max(from, to - 3), to, curve::volts),
                firstTempC(curve, from, to),
                0,
                0,
                List.of(),
                List.of()));
        if (from > 0) {
            switchingAh += ah(curve, from);
        }
        if (to < curve.size()) {
            switchingAh += ah(curve, to);
        }
    }

    private void addLoads(Kind kind, int from, int to) {
        Map<Integer, Gap> inside = new TreeMap<>();
        double edgesS = edgeGapS(from, true);
        int start = from;
        for (int i = from + 1; i < to; i++) {
            if (Gap.isAt(curve, i, from, to, usualStepS)) {
                Gap gap = Gap.within(curve, i, start, to);
                gaps.add(gap);
                if (kind.sign() * (curve.volts(i - 1) / curve.volts(i) - 1) > RECOVERY_SHARE) {
                    addLoad(kind, start, i, inside, edgesS + gap.durationS());
                    start = i;
                    inside = new TreeMap<>();
                    edgesS = gap.durationS();
                } else {
                    inside.put(i, gap);
                }
            }
        }
        addLoad(kind, start, to, inside, edgesS + edgeGapS(to, false));
    }

    private double edgeGapS(int index, boolean loadFollows) {
        if (!Gap.isAtEdge(curve, index, loadFollows)) {
            return 0;
        }
        Gap gap = Gap.atEdge(curve, index, curve.amps(loadFollows ? index : index - 1));
        // Between two loads, each would report it.
        if (gaps.isEmpty() || gaps.get(gaps.size() - 1).startS() != gap.startS()) {
            gaps.add(gap);
        }
        return curve.stepS(index);
    }

    private void addLoad(Kind kind, int from, int to, Map<Integer, Gap> inside, double edgeGapsS) {
        IntPredicate counts = i -> inside.isEmpty()
                || !inside.containsKey(i)
                || requireNonNull(inside.get(i)).bridged();
        var stepsAh = new DoubleSummaryStatistics();
        var stepsWh = new DoubleSummaryStatistics();
        var stepsS = new DoubleSummaryStatistics();
        var volts = new DoubleSummaryStatistics();
        for (int i = from; i < to; i++) {
            volts.accept(curve.volts(i));
            if (i > from && counts.test(i)) {
                stepsAh.accept(ah(curve, i));
                stepsWh.accept(wh(i));
                stepsS.accept(curve.stepS(i));
            }
        }
        double ah = stepsAh.getSum();
        double countedS = stepsS.getSum();
        var lastVolts = IntStream.range(Math.max(from, to - 3), to)
                .mapToDouble(curve::volts)
                .summaryStatistics();
        segments.add(new Segment(
                kind,
                curve.timeS(from),
                curve.timeS(to - 1) - curve.timeS(from),
                ah,
                stepsWh.getSum(),
                countedS > 0 ? ah * HOUR_S / countedS : Math.abs(curve.amps(from)),
                volts.getMin(),
                volts.getMax(),
                curve.volts(from),
                kind == Kind.DISCHARGE ? lastVolts.getMin() : lastVolts.getMax(),
                firstTempC(curve, from, to),
                edgeGapsS + inside.values().stream().mapToDouble(Gap::durationS).sum(),
                inside.values().stream()
                        .filter(Gap::bridged)
                        .mapToDouble(Gap::ah)
                        .sum(),
                kind == Kind.CHARGE && inside.values().stream().allMatch(Gap::bridged)
                        ? ChargeStages.of(curve, from, to)
                        : List.of(),
                countedS >= PROFILED_FROM_S && to - from > PROFILE_STEPS ? profile(from, to, ah, counts) : List.of()));
    }

    private List<Double> profile(int from, int to, double totalAh, IntPredicate counts) {
        List<Double> volts = new ArrayList<>(List.of(curve.volts(from)));
        double ah = 0;
        for (int i = from + 1; i < to; i++) {
            double stepAh = counts.test(i) ? ah(curve, i) : 0;
            ah += stepAh;
            while (volts.size() < PROFILE_STEPS && stepAh > 0 && ah >= totalAh * volts.size() / PROFILE_STEPS) {
                double overshoot = (ah - totalAh * volts.size() / PROFILE_STEPS) / stepAh;
                volts.add(curve.volts(i) - overshoot * (curve.volts(i) - curve.volts(i - 1)));
            }
        }
        volts.add(curve.volts(to - 1));
        return volts.size() == PROFILE_STEPS + 1 ? List.copyOf(volts) : List.of();
    }

    static @Nullable Double firstTempC(Curve curve, int from, int to) {
        return IntStream.range(from, to)
                .mapToDouble(curve::tempC)
                .filter(Double::isFinite)
                .boxed()
                .findFirst()
                .orElse(null);
    }
}
