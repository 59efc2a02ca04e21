package org.cellbench.diagnostics.cranking;

import static java.util.Objects.requireNonNullElse;

import org.cellbench.diagnostics.Chemistry;
import org.jspecify.annotations.Nullable;

/** What a battery's label says. */
public record Rating(
        Chemistry chemistry,
        int cells,
        double ratedAh,
        @Nullable Integer ratedCca,
        @Nullable CcaStandard ccaStandard) {
    /** The rating in the unit of the estimate. */
    public @Nullable Double saeCca() {
        return ratedCca == null
                ? null
                : requireNonNullElse(ccaStandard, CcaStandard.SAE).toSae(ratedCca);
    }

    /** Where its capacity test usually ends. */
    public double cutoffVolts() {
        return chemistry.cutoffVoltsPerCell() * cells;
    }

    public boolean suitsLoadTest() {
        return chemistry.isLeadAcid() && cells == 6;
    }
}
