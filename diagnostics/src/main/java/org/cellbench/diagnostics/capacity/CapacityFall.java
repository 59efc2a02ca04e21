package org.cellbench.diagnostics.capacity;

import java.util.ArrayList;
import java.util.List;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.capacity.CapacityReason.Code;
import org.jspecify.annotations.Nullable;

/** A battery that has lost much since its last test is watched, however much it has left. */
public final class CapacityFall {
    private static final double WATCHED_POINTS = 10;

    private CapacityFall() {}

    /** The same result by the same method, held against this earlier test in place of whichever it had. */
    public static Capacity since(@Nullable Capacity earlier, Capacity later, Chemistry chemistry) {
        if (later.verdict() != CapacityVerdict.GOOD && later.verdict() != CapacityVerdict.WATCH) {
            return later;
        }
        List<CapacityReason> reasons = new ArrayList<>(later.reasons());
        reasons.removeIf(each -> each.code() == Code.FELL);
        double points = earlier == null ? 0 : Math.floor(pointsLost(earlier, later, chemistry));
        if (points >= WATCHED_POINTS) {
            reasons.add(later.has(Code.BEST_CASE_PASSES) ? 2 : 1, Code.FELL.with(points));
            return later.with(CapacityVerdict.WATCH, reasons);
        }
        return later.with(later.has(Code.MEETS_RATING) ? CapacityVerdict.GOOD : CapacityVerdict.WATCH, reasons);
    }

    private static double pointsLost(Capacity earlier, Capacity later, Chemistry chemistry) {
        Double earlierAh = earlier.ahAt(later.heldAgainst(chemistry).amps(), chemistry);
        return earlierAh == null || later.correctedAh() == null || !earlier.isLike(later, chemistry)
                ? 0
                : CapacityLimits.percent((earlierAh - later.correctedAh()) / later.ratedAh());
    }
}
