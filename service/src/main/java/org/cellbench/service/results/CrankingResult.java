package org.cellbench.service.results;

import jakarta.persistence.Column;
import jakarta.persistence.MappedSuperclass;
import java.time.Instant;
import java.util.List;
import org.cellbench.diagnostics.cranking.CcaEstimate;
import org.cellbench.diagnostics.cranking.Grade;
import org.cellbench.diagnostics.cranking.LoadFigures;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.cranking.Reason;
import org.cellbench.diagnostics.cranking.Thresholds;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.service.runs.Run;
import org.hibernate.annotations.ColumnTransformer;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** A result that says how well a battery cranks. Standings, lists and forecasts read these columns of any such kind. */
@MappedSuperclass
public abstract class CrankingResult extends Result {
    private @Nullable Double ccaLow;
    private @Nullable Double ccaEstimate;
    private @Nullable Double ccaHigh;
    private @Nullable Double restVolts;

    @Column(name = "temp_c")
    private @Nullable Double tempC;

    @ColumnTransformer(write = "?::jsonb")
    private String reasons;

    @ColumnTransformer(write = "?::jsonb")
    private String thresholds;

    private @Nullable Double chargeHours;
    private @Nullable Double loadVolts;
    private @Nullable Double loadAmps;

    protected CrankingResult() {}

    protected CrankingResult(Run run, Grade grade, String method, Rating rating, Thresholds limits, Instant now) {
        super(run, Aspect.CRANKING, grade.verdict(), method, rating, now);
        restVolts = grade.restVolts();
        tempC = grade.tempC();
        reasons = JsonMapper.shared().writeValueAsString(grade.reasons());
        thresholds = JsonMapper.shared().writeValueAsString(limits);
        chargeHours = grade.chargeHours();
        LoadFigures load = grade.load();
        if (load != null) {
            loadVolts = load.loadVolts();
            loadAmps = load.loadAmps();
        }
        CcaEstimate cca = grade.cca();
        if (cca != null) {
            ccaLow = cca.low();
            ccaEstimate = cca.estimate();
            ccaHigh = cca.high();
        }
    }

    @Override
    protected boolean awaitsRating(Rating present) {
        return ownVerdict() == Verdict.NEEDS_RATING;
    }

    /** Tells whether the result has a CCA estimate that a low charge has not reduced. */
    public boolean showsStrength() {
        return ccaEstimate != null && verdict() != Verdict.CHARGE_AND_RETEST;
    }

    /** Returns the verdict that work lists follow. */
    public Verdict verdict() {
        return Verdict.valueOf(verdictName());
    }

    /** Returns what the figures alone say, whatever an instrument made of them. */
    public Verdict ownVerdict() {
        return verdict();
    }

    public List<Reason> reasons() {
        return List.of(JsonMapper.shared().readValue(reasons, Reason[].class));
    }

    protected void setReasons(List<Reason> others) {
        reasons = JsonMapper.shared().writeValueAsString(others);
    }

    public boolean has(Reason.Code code) {
        return reasons().stream().anyMatch(reason -> reason.code() == code);
    }

    public Thresholds thresholds() {
        return JsonMapper.shared().readValue(thresholds, Thresholds.class);
    }

    public @Nullable Double chargeHours() {
        return chargeHours;
    }

    public @Nullable Double loadVolts() {
        return loadVolts;
    }

    public @Nullable Double loadAmps() {
        return loadAmps;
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
