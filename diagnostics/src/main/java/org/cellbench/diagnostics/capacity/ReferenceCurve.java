package org.cellbench.diagnostics.capacity;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;
import org.cellbench.diagnostics.Throughput;

/** A discharge at one steady current, from just after it settled down to a cut-off. */
record ReferenceCurve(double amps, List<Sample> samples) {
    private static final double SETTLING_S = 10;
    private static final double STEADY_SHARE = 0.1;
    /** A tester stops on the cut-off, so its last sample may lie a hair above. */
    private static final double CUTOFF_MARGIN = 1.005;

    static Optional<ReferenceCurve> of(Curve curve, double cutoffVolts) {
        double peakAmps = curve.peakAmps();
        List<Sample> loaded = curve.samples().stream()
                .filter(sample -> -sample.amps() > peakAmps * STEADY_SHARE)
                .toList();
        List<Sample> settled = new ArrayList<>();
        for (Sample sample : loaded) {
            if (sample.timeS() >= loaded.get(0).timeS() + SETTLING_S) {
                settled.add(sample);
                if (sample.volts() <= cutoffVolts) {
                    break;
                }
            }
        }
        if (settled.size() < 2 || settled.get(settled.size() - 1).volts() > cutoffVolts * CUTOFF_MARGIN) {
            return Optional.empty();
        }
        Curve kept = new Curve(settled);
        double amps = Throughput.of(kept).dischargedAh() * 3600 / kept.durationS();
        boolean steady = settled.stream().allMatch(sample -> Math.abs(-sample.amps() / amps - 1) <= STEADY_SHARE);
        return steady ? Optional.of(new ReferenceCurve(amps, settled)) : Optional.empty();
    }

    double topVolts() {
        return samples.stream().mapToDouble(Sample::volts).max().orElseThrow();
    }

    /** From when the voltage last fell through {@code volts}; all of it, if it was never that high. */
    double ahLeftAt(double volts) {
        int last = samples.size() - 1;
        double fromS = samples.get(0).timeS();
        for (int i = last; i >= 0; i--) {
            Sample above = samples.get(i);
            if (above.volts() >= volts) {
                Sample below = samples.get(Math.min(i + 1, last));
                double share = i == last ? 0 : (above.volts() - volts) / (above.volts() - below.volts());
                fromS = above.timeS() + share * (below.timeS() - above.timeS());
                break;
            }
        }
        return amps * (samples.get(last).timeS() - fromS) / 3600;
    }
}
