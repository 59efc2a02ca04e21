package org.cellbench.service.results;

import java.time.Instant;
import java.util.List;
import org.cellbench.diagnostics.cranking.CcaStandard;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.cranking.Reason;
import org.cellbench.diagnostics.cranking.Thresholds;
import org.cellbench.diagnostics.cranking.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * A cranking result in the API. CCA figures are estimates, in whole SAE amps. {@code reasonCodes} match {@code reasons} one for one.
 *
 * @param followedVerdict the worse of the other two verdicts, which the advice and the work lists follow
 */
public record ResultJson(
        Verdict verdict,
        @Nullable Verdict instrumentVerdict,
        Verdict followedVerdict,
        @Nullable String advice,
        List<String> reasons,
        List<Reason.Code> reasonCodes,
        @Nullable Long ccaEstimate,
        @Nullable Long ccaLow,
        @Nullable Long ccaHigh,
        @Nullable Double chargeHours,
        @Nullable Double restVolts,
        @Nullable Double loadVolts,
        @Nullable Double loadAmps,
        @Nullable Double secondLevelAmps,
        @Nullable Double r0Ohms,
        @Nullable Double tempC,
        String method,
        RatingJson rating,
        Thresholds thresholds,
        Instant judgedAt) {
    public record RatingJson(
            String chemistry,
            int cells,
            @Nullable Double ratedAh,
            @Nullable Integer ratedCca,
            @Nullable CcaStandard ccaStandard) {
        public static RatingJson of(Rating rating) {
            return new RatingJson(
                    rating.chemistry().code(),
                    rating.cells(),
                    rating.statedAh(),
                    rating.ratedCca(),
                    rating.ccaStandard());
        }
    }

    public static @Nullable Long whole(@Nullable Double amps) {
        return amps == null ? null : Math.round(amps);
    }
}
