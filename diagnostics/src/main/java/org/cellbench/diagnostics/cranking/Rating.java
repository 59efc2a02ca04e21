package org.cellbench.diagnostics.cranking;

import static java.util.Objects.requireNonNullElse;

import org.cellbench.diagnostics.Chemistry;
import org.jspecify.annotations.Nullable;

/**
 * What a battery's label says.
 *
 * @param ratedAh NaN where the label gives none; see {@link #hasAh}
 * @param ratedHours the length of the discharge that {@code ratedAh} holds for
 * @param endVoltsPerCell where that discharge ends
 * @param reserveMinutes how long it gives 25 A
 */
public record Rating(
        Chemistry chemistry,
        int cells,
        double ratedAh,
        @Nullable Integer ratedCca,
        @Nullable CcaStandard ccaStandard,
        @Nullable Double ratedHours,
        @Nullable Double endVoltsPerCell,
        @Nullable Double reserveMinutes) {
    public static final double RESERVE_AMPS = 25;

    private static final double MOST_CCA_PER_AH = 12;

    public Rating(
            Chemistry chemistry,
            int cells,
            double ratedAh,
            @Nullable Integer ratedCca,
            @Nullable CcaStandard ccaStandard) {
        this(chemistry, cells, ratedAh, ratedCca, ccaStandard, null, null, null);
    }

    /** Many starter batteries state only CCA and reserve minutes. */
    public boolean hasAh() {
        return !Double.isNaN(ratedAh);
    }

    public @Nullable Double statedAh() {
        return hasAh() ? ratedAh : null;
    }

    /**
     * Its size, for choosing a current or telling rest from load: the rated Ah, or else a guess on the small side from
     * the reserve minutes or the CCA. It is no rating, so nothing is judged against it.
     */
    public double approximateAh() {
        if (hasAh()) {
            return ratedAh;
        }
        return reserveMinutes != null
                ? reserveMinutes / 60 * RESERVE_AMPS
                : requireNonNullElse(saeCca(), Double.NaN) / MOST_CCA_PER_AH;
    }

    /** The rating in the unit of the estimate. */
    public @Nullable Double saeCca() {
        return ratedCca == null
                ? null
                : requireNonNullElse(ccaStandard, CcaStandard.SAE).toSae(ratedCca);
    }

    /** Where its capacity test usually ends. */
    public double cutoffVolts() {
        return requireNonNullElse(endVoltsPerCell, chemistry.cutoffVoltsPerCell()) * cells;
    }

    /** Lead-acid of 6, 12 or 24 V. */
    public boolean suitsLoadTest() {
        return chemistry.isLeadAcid() && (cells == 3 || cells == 6 || cells == 12);
    }

    /** What the trade's voltages, which are for six cells, are multiplied by. */
    double voltsScale() {
        return cells / 6.0;
    }
}
