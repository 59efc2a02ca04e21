package org.cellbench.service.samples;

import java.util.List;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;

/** A curve thinned for drawing, in columns as uPlot takes them. */
public record CurveJson(List<Double> seconds, List<Double> volts, List<Double> amps) {
    private static final int DRAWN_SAMPLES = 4_000;

    public static CurveJson of(Curve curve) {
        List<Sample> samples = curve.thinned(DRAWN_SAMPLES).samples();
        return new CurveJson(
                samples.stream().map(Sample::timeS).toList(),
                samples.stream().map(Sample::volts).toList(),
                samples.stream().map(Sample::amps).toList());
    }
}
