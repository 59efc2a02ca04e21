package org.cellbench.diagnostics.capacity;

import java.util.List;
import java.util.Optional;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.LookupTable;
import org.cellbench.diagnostics.cranking.TradeTables;
import org.cellbench.diagnostics.segments.Kind;
import org.cellbench.diagnostics.segments.Segment;
import org.jspecify.annotations.Nullable;

/**
 * How full a lead-acid battery is, by its voltage at rest.
 *
 * @param share from 0 to 1
 * @param rechargeHours at a constant current of a tenth of the rated Ah
 * @param surfaceCharge the voltage is above any full battery's, so the share may be too high
 */
public record StateOfCharge(double restVolts, double share, double rechargeHours, boolean surfaceCharge) {
    private static final double[] SHARES = {0, 0.25, 0.5, 0.75, 1};
    private static final LookupTable VENTED = new LookupTable(new double[] {11.89, 12.06, 12.24, 12.45, 12.65}, SHARES);
    private static final LookupTable SEALED = new LookupTable(new double[] {11.80, 12.00, 12.30, 12.60, 12.85}, SHARES);
    private static final double LOWEST_VOLTS = 9;
    private static final double HIGHEST_VOLTS = 13.5;
    private static final double SURFACE_CHARGE_VOLTS = 13.2;
    /** The trade's table of hours holds up to here. */
    private static final double PARTLY_CHARGED_VOLTS = 12.4;
    /** Ten hours' worth, and the losses. */
    private static final double HOURS_FROM_EMPTY = 11.5;

    private static final double RESTED_S = 3_600;

    /** Empty for other chemistries, whose voltage says too little without their own curve, and for a voltage that is no rest. */
    public static Optional<StateOfCharge> at(double restVolts, Chemistry chemistry, int cells) {
        double volts = restVolts * 6 / cells;
        if (!chemistry.isLeadAcid() || !(volts >= LOWEST_VOLTS && volts <= HIGHEST_VOLTS)) {
            return Optional.empty();
        }
        double share = (chemistry.isSealedLeadAcid() ? SEALED : VENTED).at(volts);
        double hours = volts < PARTLY_CHARGED_VOLTS
                ? TradeTables.chargeHours(volts)
                : Math.min(TradeTables.chargeHours(volts), Math.ceil((1 - share) * HOURS_FROM_EMPTY * 2) / 2);
        return Optional.of(new StateOfCharge(restVolts, share, hours, volts > SURFACE_CHARGE_VOLTS));
    }

    /** The voltage before anything was done to the battery; null if the run opens under load. */
    public static @Nullable Double restVoltsAtStart(List<Segment> segments) {
        return !segments.isEmpty() && segments.get(0).kind() == Kind.REST
                ? segments.get(0).endV()
                : null;
    }

    /** Null unless the run ends with an hour's rest after a load. */
    public static @Nullable Double restVoltsAtEnd(List<Segment> segments) {
        Segment last = segments.size() < 2 ? null : segments.get(segments.size() - 1);
        return last != null && last.kind() == Kind.REST && last.durationS() >= RESTED_S ? last.endV() : null;
    }
}
