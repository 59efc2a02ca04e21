package org.cellbench.diagnostics.segments;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Statistics;

/** Divides one charge into its stages. */
final class ChargeStages {
    private static final int FEWEST_SAMPLES = 10;
    private static final double SHORTEST_STAGE_S = 60;
    private static final double TRICKLE_SHARE = 0.3;
    private static final double TAPERED_SHARE = 0.7;
    private static final double FULL_SHARE = 0.35;
    private static final double HELD_SHARE = 0.998;
    static final double FLOAT_SHARE = 0.97;

    private final Curve curve;
    private final int from;
    private final int to;
    private final double bulkAmps;

    private ChargeStages(Curve curve, int from, int to) {
        this.curve = curve;
        this.from = from;
        this.to = to;
        this.bulkAmps = IntStream.range(from, to)
                .mapToDouble(i -> smooth(curve::amps, i))
                .max()
                .orElseThrow();
    }

    static List<Stage> of(Curve curve, int from, int to) {
        return to - from < FEWEST_SAMPLES || curve.timeS(to - 1) - curve.timeS(from) < SHORTEST_STAGE_S
                ? List.of()
                : new ChargeStages(curve, from, to).divide();
    }

    /** The median of three. */
    private double smooth(IntToDoubleFunction value, int index) {
        double before = value.applyAsDouble(Math.max(from, index - 1));
        double here = value.applyAsDouble(index);
        double after = value.applyAsDouble(Math.min(to - 1, index + 1));
        return Math.max(Math.min(before, here), Math.min(Math.max(before, here), after));
    }

    private int first(int start, IntPredicate test) {
        return IntStream.range(start, to).filter(test).findFirst().orElse(to);
    }

    private List<Stage> divide() {
        int strong = first(from, i -> smooth(curve::amps, i) >= bulkAmps * TAPERED_SHARE);
        int bulk = first(from, i -> smooth(curve::amps, i) > bulkAmps * TRICKLE_SHARE);
        bulk = lasts(from, bulk) ? bulk : from;
        double topVolts = IntStream.range(from, to)
                .mapToDouble(i -> smooth(curve::volts, i))
                .max()
                .orElseThrow();
        double heldVolts = Statistics.median(IntStream.range(strong, to)
                .filter(i ->
                        smooth(curve::amps, i) < bulkAmps * TAPERED_SHARE && curve.volts(i) > topVolts * FLOAT_SHARE)
                .mapToDouble(curve::volts));
        int absorption = first(strong, i -> smooth(curve::volts, i) >= heldVolts * HELD_SHARE);
        int floating = to;
        while (floating > absorption && smooth(curve::volts, floating - 1) < heldVolts * FLOAT_SHARE) {
            floating--;
        }
        floating = lasts(floating, to - 1) ? floating : to;
        absorption = lasts(absorption, floating - 1) ? absorption : floating;
        int[] bounds = {from, bulk, absorption, floating, to};
        List<Stage.Name> names = List.of(Stage.Name.values());
        return IntStream.range(0, names.size())
                .filter(i -> bounds[i + 1] - bounds[i] > 1)
                .mapToObj(i -> stage(names.get(i), bounds[i], bounds[i + 1]))
                .toList();
    }

    private boolean lasts(int start, int end) {
        return end > start && curve.timeS(end) - curve.timeS(start) >= SHORTEST_STAGE_S;
    }

    /** Each runs up to the next one's first sample, so that together they make the whole charge. */
    private Stage stage(Stage.Name name, int start, int end) {
        int last = Math.min(end, to - 1);
        double durationS = curve.timeS(last) - curve.timeS(start);
        double ah = Segments.ahBetween(curve, start, last);
        return new Stage(
                name,
                curve.timeS(start),
                durationS,
                ah,
                durationS == 0 ? 0 : ah * 3_600 / durationS,
                IntStream.range(start, end).mapToDouble(curve::volts).average().orElseThrow(),
                name == Stage.Name.ABSORPTION && smooth(curve::amps, end - 1) <= bulkAmps * FULL_SHARE);
    }
}
