package org.cellbench.diagnostics.cranking;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;
import org.jspecify.annotations.Nullable;

/**
 * A load test's curve, cut by its current into before, under and after the load. What a tester calls its phases is not
 * used, so that any make of tester is judged alike.
 *
 * @param loaded the main level, from its first sample to its last, with any drop-outs between
 * @param second the lighter level that ended the load; empty if there was none
 */
record LoadTrace(List<Sample> before, List<Sample> loaded, List<Sample> second, List<Sample> after) {
    static final double NOMINAL_LOAD_S = 15;
    /** A shorter load is extended to 15 s. */
    static final double FULL_LOAD_S = 14.5;
    /** However flat a short load's voltage is, this share of its sag is in doubt for each second that is missing. */
    private static final double LEAST_DOUBT_SHARE_PER_S = 0.005;

    private static final double SMALLEST_LOAD_AMPS = 2;
    private static final double LOADED_SHARE_OF_PEAK = 0.1;
    private static final double REST_WINDOW_S = 2;
    private static final double LONGEST_R0_STEP_S = 0.2;
    private static final double LONGEST_EDGE_CREDIT_S = 0.5;
    /** Times are whole milliseconds; this absorbs the rounding of their differences. */
    static final double EPSILON_S = 1e-6;

    static LoadTrace of(Curve curve) {
        List<Sample> all = curve.samples();
        double loadedAmps = Math.max(SMALLEST_LOAD_AMPS, LOADED_SHARE_OF_PEAK * peakLoadAmps(all));
        int[] under = IntStream.range(0, all.size())
                .filter(i -> -all.get(i).amps() >= loadedAmps)
                .toArray();
        int from = under.length == 0 ? all.size() : under[0];
        int to = under.length == 0 ? all.size() : under[under.length - 1] + 1;
        LoadLevels levels = LoadLevels.of(all.subList(from, to));
        return new LoadTrace(all.subList(0, from), levels.first(), levels.second(), all.subList(to, all.size()));
    }

    Stream<Sample> all() {
        return Stream.of(before, loaded, second, after).flatMap(List::stream);
    }

    /** A median, because a logger may catch the voltage already falling before it sees the current. */
    @Nullable
    Double restVolts() {
        return median(before.stream()
                .filter(sample -> last(before).timeS() - sample.timeS() <= REST_WINDOW_S)
                .map(Sample::volts));
    }

    /** From before the load where possible: afterwards the probe also feels the resistors. */
    @Nullable
    Double tempC() {
        Double atRest = median(before.stream().filter(Sample::hasTemperature).map(Sample::tempC));
        return atRest != null
                ? atRest
                : median(all().filter(Sample::hasTemperature).map(Sample::tempC));
    }

    /** Each switch is put halfway between the samples around it, but never over 0.5 s from a loaded one. */
    double loadSeconds() {
        double closingS = before.isEmpty() ? 0 : edgeCreditS(last(before), loaded.get(0));
        List<Sample> next = second.isEmpty() ? after : second;
        double openingS = next.isEmpty() ? closingS : edgeCreditS(last(loaded), next.get(0));
        return last(loaded).timeS() - loaded.get(0).timeS() + closingS + openingS;
    }

    boolean isShort() {
        return loadSeconds() + EPSILON_S < FULL_LOAD_S;
    }

    /** How much further a short load would have fallen by 15 s, along the slope of its second half. */
    double extensionVolts() {
        if (!isShort()) {
            return 0;
        }
        List<Sample> secondHalf = loaded.subList(Math.max(0, loaded.size() / 2 - 1), loaded.size());
        double fallPerS = -Level.line(secondHalf, Sample::volts).getSlope();
        return fallPerS > 0 ? fallPerS * secondsFrom15(last(loaded)) : 0;
    }

    /** How far the extension may be off, either way. */
    double extensionDoubtVolts(double restVolts) {
        Sample end = last(loaded);
        return isShort()
                ? Math.max(extensionVolts(), LEAST_DOUBT_SHARE_PER_S * secondsFrom15(end) * (restVolts - end.volts()))
                : 0;
    }

    /** The last sample before the load opened altogether. */
    Sample lastClosed() {
        return last(second.isEmpty() ? loaded : second);
    }

    double secondsIntoLoad(Sample sample) {
        return sample.timeS() - loaded.get(0).timeS();
    }

    /** The loaded sample nearest to 15 s, so that a longer load is not held against the battery. */
    Sample at15Seconds() {
        return Collections.min(loaded, Comparator.comparingDouble(this::secondsFrom15));
    }

    double secondsFrom15(Sample sample) {
        return Math.abs(secondsIntoLoad(sample) - NOMINAL_LOAD_S);
    }

    LoadFigures figures(double restVolts) {
        Sample end = at15Seconds();
        double volts = end.volts() - extensionVolts();
        double amps = -end.amps();
        Double secondAmps = second.isEmpty() ? null : Level.atEnd(second).amps();
        if (!after.isEmpty()) {
            Sample closed = lastClosed();
            Sample open = after.get(0);
            if (open.timeS() - closed.timeS() <= LONGEST_R0_STEP_S + EPSILON_S && open.volts() > closed.volts()) {
                double r0Ohms = (open.volts() - closed.volts()) / (open.amps() - closed.amps());
                return new LoadFigures(volts, amps, r0Ohms, true, secondAmps);
            }
        }
        return new LoadFigures(volts, amps, (restVolts - volts) / amps / 2, false, secondAmps);
    }

    private static double edgeCreditS(Sample from, Sample to) {
        return Math.min((to.timeS() - from.timeS()) / 2, LONGEST_EDGE_CREDIT_S);
    }

    static double peakLoadAmps(List<Sample> samples) {
        return samples.stream().mapToDouble(sample -> -sample.amps()).max().orElse(0);
    }

    static Sample last(List<Sample> samples) {
        return samples.get(samples.size() - 1);
    }

    private static @Nullable Double median(Stream<Double> values) {
        List<Double> sorted = values.sorted().toList();
        return sorted.isEmpty() ? null : sorted.get(sorted.size() / 2);
    }
}
