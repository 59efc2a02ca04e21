package org.cellbench.diagnostics.analysis;

import java.util.ArrayList;
import java.util.List;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.pulse.Pulse;
import org.cellbench.diagnostics.segments.Cycle;
import org.cellbench.diagnostics.segments.Segment;
import org.cellbench.diagnostics.segments.Segments;
import org.cellbench.diagnostics.segments.Throughput;

/** What needs no battery's record. */
public record Analysis(
        List<Segment> segments, Throughput totals, List<Cycle> cycles, Pulse pulse, List<String> warnings) {
    public static Analysis of(Curve curve) {
        Segments divided = Segments.of(curve);
        List<Segment> segments = divided.list();
        return new Analysis(
                segments,
                Throughput.of(segments),
                Cycle.allIn(segments),
                Pulse.in(curve, segments),
                divided.warnings());
    }

    /** For keeping or showing, where a changing load has made thousands. The totals stay those of all. */
    public Analysis withAtMost(int most) {
        if (segments.size() <= most) {
            return this;
        }
        List<String> all = new ArrayList<>(warnings);
        all.add("only the first " + most + " of " + segments.size()
                + " segments are listed; the totals cover them all");
        return new Analysis(
                segments.subList(0, most), totals, cycles.stream().limit(most).toList(), pulse, all);
    }
}
