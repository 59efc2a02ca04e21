package org.cellbench.service.batteries;

import jakarta.persistence.Embeddable;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.cranking.CcaStandard;
import org.cellbench.diagnostics.cranking.Rating;
import org.jspecify.annotations.Nullable;

/** A rating as it is stored: with a battery, and as a copy with each result. */
@Embeddable
public record RatingColumns(
        @Enumerated(EnumType.STRING) Chemistry chemistry,
        int cells,
        double ratedAh,
        @Nullable Integer ratedCca,
        @Enumerated(EnumType.STRING) @Nullable CcaStandard ccaStandard) {

    public static RatingColumns of(Rating rating) {
        return new RatingColumns(
                rating.chemistry(), rating.cells(), rating.ratedAh(), rating.ratedCca(), rating.ccaStandard());
    }

    public Rating toRating() {
        return new Rating(chemistry, cells, ratedAh, ratedCca, ccaStandard);
    }
}
