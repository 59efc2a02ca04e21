package org.cellbench.diagnostics.runtime;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.capacity.CapacityGrader;
import org.cellbench.diagnostics.segments.Kind;
import org.cellbench.diagnostics.segments.Segment;
import org.cellbench.diagnostics.segments.Segments;
import org.jspecify.annotations.Nullable;

/**
 * A discharge at one steady current, as the charge that had come out when the voltage last fell through each value.
 *
 * @param volts descending
 * @param ahOut ascending, from the start of the load
 */
public record ReferenceCurve(
        double amps,
        List<Double> volts,
        List<Double> ahOut,
        @Nullable Double tempC) {
    private static final double SHORTEST_S = 300;
    private static final int FEWEST_SAMPLES = 4;
    /** The first readings under load still show the voltage at rest. */
    private static final double SETTLING_S = 10;

    private static final double STEADY_SHARE = 0.1;
    private static final double STEADY_FOR_SHARE_OF_CHARGE = 0.95;
    /** A point is kept when the voltage or the charge has moved by this share of its range. */
    private static final double POINT_SHARE = 0.005;

    /** Each steady discharge of five minutes or more that has no gaps. */
    public static List<ReferenceCurve> allIn(Curve curve, List<Segment> segments, int most) {
        return segments.stream()
                .flatMap(segment -> of(curve, segment).stream())
                .limit(most)
                .toList();
    }

    public static Optional<ReferenceCurve> of(Curve curve, Segment segment) {
        if (segment.kind() != Kind.DISCHARGE || segment.durationS() < SHORTEST_S || segment.hasGaps()) {
            return Optional.empty();
        }
        int from = curve.indexAt(segment.startS());
        int to = Math.min(curve.size(), curve.indexAt(Math.nextUp(segment.endS() + 1e-6)));
        double steadyAh = IntStream.range(from + 1, to)
                .filter(i -> Math.abs(-curve.amps(i) / segment.meanA() - 1) <= STEADY_SHARE)
                .mapToDouble(i -> Segments.ah(curve, i))
                .sum();
        if (to - from < FEWEST_SAMPLES || steadyAh < STEADY_FOR_SHARE_OF_CHARGE * segment.ah()) {
            return Optional.empty();
        }
        int first = curve.indexAt(segment.startS() + SETTLING_S) - 1;
        int lowest = IntStream.range(first, to)
                .reduce((a, b) -> curve.volts(b) <= curve.volts(a) ? b : a)
                .orElse(first);
        List<Double> volts = new ArrayList<>();
        List<Double> ahOut = new ArrayList<>();
        // From the end backwards, keeping each new highest voltage: that is where the curve last fell through it.
        double ah = Segments.ahBetween(curve, from, lowest);
        double highestVolts = Double.NEGATIVE_INFINITY;
        double highestAh = ah;
        for (int i = lowest; i >= first; i--) {
            ah -= i < lowest ? Segments.ah(curve, i + 1) : 0;
            if (curve.volts(i) > highestVolts) {
                highestVolts = curve.volts(i);
                highestAh = ah;
                if (volts.isEmpty()
                        || highestVolts - volts.get(volts.size() - 1) >= POINT_SHARE * (segment.maxV() - segment.minV())
                        || ahOut.get(ahOut.size() - 1) - ah >= POINT_SHARE * segment.ah()) {
                    volts.add(highestVolts);
                    ahOut.add(ah);
                }
            }
        }
        if (highestVolts > volts.get(volts.size() - 1)) {
            volts.add(highestVolts);
            ahOut.add(highestAh);
        }
        Collections.reverse(volts);
        Collections.reverse(ahOut);
        return volts.size() < 2
                ? Optional.empty()
                : Optional.of(new ReferenceCurve(segment.meanA(), volts, ahOut, segment.tempC()));
    }

    public double topVolts() {
        return volts.get(0);
    }

    public double lowestVolts() {
        return volts.get(volts.size() - 1);
    }

    public boolean spans(double cutoffVolts) {
        return lowestVolts() <= cutoffVolts * CapacityGrader.CUTOFF_MARGIN && topVolts() > cutoffVolts;
    }

    /** Nothing yet above the curve's top; all of it below its end. */
    public double ahOutAt(double atVolts) {
        if (atVolts > topVolts()) {
            return 0;
        }
        for (int i = 1; i < volts.size(); i++) {
            if (volts.get(i) < atVolts) {
                double share = (volts.get(i - 1) - atVolts) / (volts.get(i - 1) - volts.get(i));
                return ahOut.get(i - 1) + share * (ahOut.get(i) - ahOut.get(i - 1));
            }
        }
        return ahOut.get(ahOut.size() - 1);
    }

    double ahLeft(double atVolts, double cutoffVolts) {
        return Math.max(0, ahOutAt(cutoffVolts) - ahOutAt(atVolts));
    }
}
