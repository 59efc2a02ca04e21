package org.cellbench.diagnostics.segments;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.cellbench.diagnostics.Curve;

/** The charge and energy that passed in each direction, as magnitudes. */
public record Throughput(double dischargedAh, double dischargedWh, double chargedAh, double chargedWh) {
    public static Throughput of(Curve curve) {
        return of(Segments.of(curve).list());
    }

    public static Throughput of(List<Segment> segments) {
        return new Throughput(
                sum(segments, Kind.DISCHARGE, Segment::ah),
                sum(segments, Kind.DISCHARGE, Segment::wh),
                sum(segments, Kind.CHARGE, Segment::ah),
                sum(segments, Kind.CHARGE, Segment::wh));
    }

    private static double sum(List<Segment> segments, Kind kind, ToDoubleFunction<Segment> figure) {
        return segments.stream()
                .filter(each -> each.kind() == kind)
                .mapToDouble(figure)
                .sum();
    }
}
