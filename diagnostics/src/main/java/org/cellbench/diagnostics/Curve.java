package org.cellbench.diagnostics;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** A run's samples in order of time, whatever order they came in. */
public record Curve(List<Sample> samples) {
    public Curve {
        samples = samples.stream()
                .sorted(Comparator.comparingDouble(Sample::timeS))
                .toList();
    }

    public double durationS() {
        return samples.isEmpty()
                ? 0
                : samples.get(samples.size() - 1).timeS() - samples.get(0).timeS();
    }

    /** The largest current in either direction, as a magnitude. */
    public double peakAmps() {
        return samples.stream()
                .mapToDouble(sample -> Math.abs(sample.amps()))
                .max()
                .orElse(0);
    }

    /** At most {@code maxSamples} real samples for drawing; the extremes of each stretch are kept, so dips show. */
    public Curve thinned(int maxSamples) {
        if (samples.size() <= maxSamples) {
            return this;
        }
        int keptPerStretch = 4;
        int stretches = (maxSamples - 2) / keptPerStretch;
        int stretch = (samples.size() + stretches - 1) / stretches;
        Set<Sample> kept = new LinkedHashSet<>(List.of(samples.get(0), samples.get(samples.size() - 1)));
        for (int from = 0; from < samples.size(); from += stretch) {
            List<Sample> part = samples.subList(from, Math.min(from + stretch, samples.size()));
            for (var order :
                    List.of(Comparator.comparingDouble(Sample::volts), Comparator.comparingDouble(Sample::amps))) {
                kept.add(Collections.min(part, order));
                kept.add(Collections.max(part, order));
            }
        }
        return new Curve(List.copyOf(kept));
    }
}
