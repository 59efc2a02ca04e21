package org.cellbench.diagnostics.capacity;

import java.util.OptionalDouble;
import java.util.function.Function;
import org.cellbench.diagnostics.segments.Segment;

/**
 * What a discharge gave down to an end voltage.
 *
 * @param missedAh the most that it could still have given, if its last sample lay above that voltage
 */
record Delivery(double ah, double meanAmps, double missedAh) {
    private static final double SURGE_TIMES_THE_MEAN = 1.5;

    /** It counts down to {@code lowestVolts}, and should have reached {@code endVolts}. */
    static Delivery of(Discharge discharge, Function<Segment, Descent> descents, double endVolts, double lowestVolts) {
        double ah = 0;
        double hours = 0;
        for (Segment part : discharge.parts()) {
            OptionalDouble share = part.minV() < lowestVolts
                    ? descents.apply(part).shareDownTo(lowestVolts, SURGE_TIMES_THE_MEAN * discharge.meanAmps())
                    : OptionalDouble.empty();
            ah += share.orElse(1) * part.ah();
            hours += share.orElse(1) * part.ah() / part.meanA();
            if (share.isPresent()) {
                return new Delivery(ah, hours > 0 ? ah / hours : part.meanA(), 0);
            }
        }
        Segment last = discharge.parts().get(discharge.parts().size() - 1);
        double shortVolts = last.endV() - endVolts;
        return new Delivery(
                ah,
                discharge.meanAmps(),
                shortVolts > 0 ? last.ah() * descents.apply(last).shareInFurther(shortVolts) : 0);
    }
}
