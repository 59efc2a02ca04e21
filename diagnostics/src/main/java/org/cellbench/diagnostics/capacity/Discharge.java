package org.cellbench.diagnostics.capacity;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.cellbench.diagnostics.segments.Kind;
import org.cellbench.diagnostics.segments.Segment;
import org.jspecify.annotations.Nullable;

/**
 * All that was taken out between two charges, pauses included.
 *
 * @param before the rest just before it, if there was one
 * @param afterFullCharge whether the log shows that a charge had just filled the battery
 */
record Discharge(List<Segment> parts, @Nullable Segment before, boolean afterFullCharge) {
    /** A rest at a full battery's voltage, after this much of the rating, shows a charge that is not in the log. */
    private static final double PAUSE_UNTIL_SHARE = 0.25;

    static List<Discharge> allIn(List<Segment> segments, double fullVolts, double ratedAh) {
        List<Discharge> all = new ArrayList<>();
        Discharge open = null;
        double takenAh = 0;
        boolean filled = false;
        for (int i = 0; i < segments.size(); i++) {
            Segment segment = segments.get(i);
            Segment rest = i > 0 && segments.get(i - 1).kind() == Kind.REST ? segments.get(i - 1) : null;
            if (segment.kind() == Kind.CHARGE) {
                open = null;
                filled = segment.endsFull();
            } else if (segment.kind() == Kind.DISCHARGE) {
                if (open == null
                        || rest == null
                        || (rest.endV() >= fullVolts && takenAh > PAUSE_UNTIL_SHARE * ratedAh)) {
                    open = new Discharge(new ArrayList<>(), rest, filled);
                    all.add(open);
                    takenAh = 0;
                }
                open.parts().add(segment);
                takenAh += segment.ah();
                filled = false;
            }
        }
        return all;
    }

    double ah() {
        return sum(Segment::ah);
    }

    double measuredAh() {
        return ah() - sum(Segment::bridgedAh);
    }

    double loadedS() {
        return sum(part -> part.ah() * 3_600 / part.meanA());
    }

    double meanAmps() {
        return ah() * 3_600 / loadedS();
    }

    double endVolts() {
        return parts.get(parts.size() - 1).endV();
    }

    /** At rest if that was recorded; else under load, which is lower. */
    double startVolts() {
        return before != null ? before.endV() : parts.get(0).startV();
    }

    boolean hasGaps() {
        return parts.stream().anyMatch(Segment::hasGaps);
    }

    @Nullable
    Double tempC() {
        return parts.get(0).tempC() != null || before == null ? parts.get(0).tempC() : before.tempC();
    }

    private double sum(ToDoubleFunction<Segment> figure) {
        return parts.stream().mapToDouble(figure).sum();
    }
}
