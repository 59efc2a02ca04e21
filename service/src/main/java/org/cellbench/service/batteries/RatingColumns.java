package org.cellbench.service.batteries;

import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.Embeddable;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.cranking.CcaStandard;
import org.cellbench.diagnostics.cranking.Rating;
import org.jspecify.annotations.Nullable;

/** The columns of a rating. A battery has them, and each result has a copy. */
@Embeddable
public record RatingColumns(
        @Enumerated(EnumType.STRING) Chemistry chemistry,
        int cells,
        @Nullable Double ratedAh,
        @Nullable Integer ratedCca,
        @Enumerated(EnumType.STRING) @Nullable CcaStandard ccaStandard,
        @Nullable Double ratedHours,
        @Nullable Double endVoltsPerCell,
        @Nullable Double reserveMinutes) {
    public static RatingColumns of(Rating rating) {
        return new RatingColumns(
                rating.chemistry(),
                rating.cells(),
                rating.statedAh(),
                rating.ratedCca(),
                rating.ccaStandard(),
                rating.ratedHours(),
                rating.endVoltsPerCell(),
                rating.reserveMinutes());
    }

    public Rating toRating() {
        return new Rating(
                chemistry,
                cells,
                requireNonNullElse(ratedAh, Double.NaN),
                ratedCca,
                ccaStandard,
                ratedHours,
                endVoltsPerCell,
                reserveMinutes);
    }
}
