package org.cellbench.service.results.cranking;

import java.util.Optional;
import org.cellbench.diagnostics.cranking.Thresholds;
import org.cellbench.service.results.CrankingResult;

/** Where the estimate, its bounds and the limits fall on a bar, each in percent of the bar's width. */
public record CcaGauge(double low, double estimate, double high, double replaceBelow, double goodFrom, double rated) {
    static Optional<CcaGauge> of(CrankingResult result) {
        Double ratedCca = result.rating().saeCca();
        Double low = result.ccaLow();
        Double high = result.ccaHigh();
        Double estimate = result.ccaEstimate();
        if (ratedCca == null || low == null || estimate == null || high == null) {
            return Optional.empty();
        }
        double percentPerAmp = 100 / Math.max(ratedCca * 1.25, high * 1.04);
        double rated = ratedCca * percentPerAmp;
        Thresholds limits = result.thresholds();
        return Optional.of(new CcaGauge(
                low * percentPerAmp,
                estimate * percentPerAmp,
                high * percentPerAmp,
                rated * limits.replaceShare(),
                rated * limits.goodShare(),
                rated));
    }
}
