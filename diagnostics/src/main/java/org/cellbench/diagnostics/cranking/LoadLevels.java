package org.cellbench.diagnostics.cranking;

import java.util.List;
import org.cellbench.diagnostics.Sample;
import org.cellbench.diagnostics.Statistics;

/**
 * A load cut into its main level and the lighter one that may end it.
 *
 * @param second empty if the load has one level
 */
record LoadLevels(List<Sample> first, List<Sample> second) {
    private static final double HEAVIEST_SECOND_SHARE = 0.85;
    private static final double STEADY_SHARE = 0.08;
    private static final double STEADY_VOLTS = 0.15;
    private static final double SHORTEST_SECOND_S = 0.4;
    /** Relays take a moment to change over, and a logger may read its two sensors on either side of the step. */
    private static final double LONGEST_CHANGE_OVER_S = 0.35;
    /** Before a full load is over, a lasting fall of the current is more likely a clamp than a second level. */
    private static final double LONGEST_SECOND_AFTER_A_SHORT_LOAD_S = 3;

    private static final int SAMPLES_COMPARED = 5;

    static LoadLevels of(List<Sample> loaded) {
        LoadLevels single = new LoadLevels(loaded, List.of());
        if (loaded.size() < 3) {
            return single;
        }
        // The last sample may have caught the load opening.
        int secondTo = loaded.size() - (isLike(loaded, loaded.size() - 1, loaded.size() - 2) ? 0 : 1);
        double secondAmps = loaded.get(secondTo - 1).amps();
        int secondFrom = secondTo - 1;
        while (secondFrom > 0 && isNear(loaded.get(secondFrom - 1).amps(), secondAmps)) {
            secondFrom--;
        }
        if (secondFrom == 0) {
            return single;
        }
        double steppedS = loaded.get(secondFrom).timeS();
        int firstTo = secondFrom;
        while (firstTo > 1
                && steppedS - loaded.get(firstTo - 1).timeS() <= LONGEST_CHANGE_OVER_S
                && !continuesItsLevel(loaded, firstTo - 1)) {
            firstTo--;
        }
        LoadLevels both = new LoadLevels(loaded.subList(0, firstTo), loaded.subList(secondFrom, secondTo));
        return both.isStepDown() ? both : single;
    }

    private boolean isStepDown() {
        Sample heavy = LoadTrace.last(first);
        Sample light = LoadTrace.last(second);
        double firstS = second.get(0).timeS() - first.get(0).timeS();
        double secondS = light.timeS() - second.get(0).timeS();
        return -light.amps() <= HEAVIEST_SECOND_SHARE * -heavy.amps()
                && light.volts() > heavy.volts()
                && secondS >= SHORTEST_SECOND_S - LoadTrace.EPSILON_S
                && (firstS >= LoadTrace.FULL_LOAD_S
                        || (firstS >= Thresholds.DEFAULT.minLoadS() && secondS <= LONGEST_SECOND_AFTER_A_SHORT_LOAD_S));
    }

    private static boolean continuesItsLevel(List<Sample> loaded, int index) {
        List<Sample> earlier = loaded.subList(Math.max(0, index - SAMPLES_COMPARED), index);
        Sample sample = loaded.get(index);
        return isNear(sample.amps(), Statistics.median(earlier.stream().mapToDouble(Sample::amps)))
                && sample.volts() - Statistics.median(earlier.stream().mapToDouble(Sample::volts)) <= STEADY_VOLTS;
    }

    private static boolean isLike(List<Sample> loaded, int index, int earlier) {
        return isNear(loaded.get(index).amps(), loaded.get(earlier).amps())
                && loaded.get(index).volts() - loaded.get(earlier).volts() <= STEADY_VOLTS;
    }

    private static boolean isNear(double amps, double otherAmps) {
        return Math.abs(amps - otherAmps) <= STEADY_SHARE * Math.abs(otherAmps);
    }
}
