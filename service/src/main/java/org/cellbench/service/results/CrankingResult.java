package org.cellbench.service.results;

import jakarta.persistence.Column;
import jakarta.persistence.MappedSuperclass;
import java.time.Instant;
import org.cellbench.diagnostics.cranking.CcaEstimate;
import org.cellbench.diagnostics.cranking.Grade;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.service.runs.Run;
import org.jspecify.annotations.Nullable;

/** A result that says how well a battery cranks. Standings, lists and forecasts read these columns of any such kind. */
@MappedSuperclass
public abstract class CrankingResult extends Result {
    private @Nullable Double ccaLow;
    private @Nullable Double ccaEstimate;
    private @Nullable Double ccaHigh;
    private @Nullable Double restVolts;

    @Column(name = "temp_c")
    private @Nullable Double tempC;

    protected CrankingResult() {}

    protected CrankingResult(Run run, Grade grade, String method, Rating rating, Instant now) {
        super(run, Aspect.CRANKING, grade.verdict(), method, rating, now);
        restVolts = grade.restVolts();
        tempC = grade.tempC();
        CcaEstimate cca = grade.cca();
        if (cca != null) {
            ccaLow = cca.low();
            ccaEstimate = cca.estimate();
            ccaHigh = cca.high();
        }
    }

    @Override
    protected boolean awaitsRating(Rating present) {
        return verdict() == Verdict.NEEDS_RATING;
    }

    /** Tells whether the result has a CCA estimate that a low charge has not reduced. */
    public boolean showsStrength() {
        return ccaEstimate != null && verdict() != Verdict.CHARGE_AND_RETEST;
    }

    public Verdict verdict() {
        return Verdict.valueOf(verdictName());
    }

    public @Nullable Double ccaLow() {
        return ccaLow;
    }

    public @Nullable Double ccaEstimate() {
        return ccaEstimate;
    }

    public @Nullable Double ccaHigh() {
        return ccaHigh;
    }

    public @Nullable Double restVolts() {
        return restVolts;
    }

    public @Nullable Double tempC() {
        return tempC;
    }
}
