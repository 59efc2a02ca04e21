package org.cellbench.edge.classic;

import org.jspecify.annotations.Nullable;

/**
 * What a restart must not forget of a classic tester, whose own firmware keeps none of it.
 *
 * @param alarm a relay has welded
 * @param hot a cool-down is owed
 * @param load one that was ordered, and has not been seen to open
 */
public record Caution(boolean alarm, boolean hot, @Nullable Load load) {
    public static final Caution NONE = new Caution(false, false, null);

    /** The battery's voltage before the load and under it, by which the load's opening is told. */
    public record Load(int restMv, int loadedMv) {
        private static final int REBOUND_MV = 200;

        boolean isOpenAt(int millivolts) {
            return millivolts - loadedMv >= Math.max(REBOUND_MV, (restMv - loadedMv) / 4);
        }
    }
}
