package org.cellbench.service.results.loadtest;

import jakarta.persistence.Column;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.cellbench.diagnostics.cranking.CcaEstimate;
import org.cellbench.diagnostics.cranking.Grade;
import org.cellbench.diagnostics.cranking.LoadFigures;
import org.cellbench.diagnostics.cranking.LoadTestGrader;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.cranking.Reason;
import org.cellbench.diagnostics.cranking.Reason.Code;
import org.cellbench.diagnostics.cranking.Thresholds;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.service.batteries.RatingColumns;
import org.hibernate.annotations.ColumnTransformer;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** A load test's grade, with the rating, thresholds and method that it was reached by. */
@Entity
public class LoadTestResult {
    @Id
    private long runId;

    private Instant judgedAt;
    private String method;

    @Enumerated(EnumType.STRING)
    private Verdict verdict;

    @ColumnTransformer(write = "?::jsonb")
    private String reasons;

    @ColumnTransformer(write = "?::jsonb")
    private String thresholds;

    @Embedded
    private RatingColumns rating;

    private @Nullable Double ccaLow;
    private @Nullable Double ccaEstimate;
    private @Nullable Double ccaHigh;
    private @Nullable Double chargeHours;
    private @Nullable Double restVolts;

    @Column(name = "temp_c")
    private @Nullable Double tempC;

    private @Nullable Double loadVolts;
    private @Nullable Double loadAmps;

    private @Nullable Double secondLevelAmps;

    @Column(name = "r0_ohms")
    private @Nullable Double r0Ohms;

    protected LoadTestResult() {}

    LoadTestResult(long runId, Grade grade, Rating rating, Thresholds limits, Instant now) {
        this.runId = runId;
        judgedAt = now;
        method = LoadTestGrader.METHOD;
        verdict = grade.verdict();
        reasons = JsonMapper.shared().writeValueAsString(grade.reasons());
        thresholds = JsonMapper.shared().writeValueAsString(limits);
        this.rating = RatingColumns.of(rating);
        chargeHours = grade.chargeHours();
        restVolts = grade.restVolts();
        tempC = grade.tempC();
        CcaEstimate cca = grade.cca();
        if (cca != null) {
            ccaLow = cca.low();
            ccaEstimate = cca.estimate();
            ccaHigh = cca.high();
        }
        LoadFigures load = grade.load();
        if (load != null) {
            loadVolts = load.loadVolts();
            loadAmps = load.loadAmps();
            secondLevelAmps = load.secondLevelAmps();
            r0Ohms = load.r0Measured() ? load.r0Ohms() : null;
        }
    }

    /**
     * What stands once the run has been graded again. A result of an earlier method keeps its verdict, unless what it
     * rested on has changed: its samples, its rating, or the charge before it. Its note on the calibration is brought up to date in place.
     */
    LoadTestResult succeededBy(LoadTestResult again) {
        boolean groundsChanged = has(Code.INTERRUPTED)
                || has(Code.SAMPLES_MISSING)
                || !rating().equals(again.rating())
                || has(Code.LOW_AFTER_CHARGE) != again.has(Code.LOW_AFTER_CHARGE);
        if (isOfPresentMethod() || groundsChanged) {
            return again;
        }
        if (verdict != Verdict.INVALID && again.verdict != Verdict.INVALID) {
            reasons = JsonMapper.shared()
                    .writeValueAsString(Stream.concat(
                                    reasons().stream().filter(each -> each.code() != Code.NOT_CALIBRATED),
                                    again.reasons().stream().filter(each -> each.code() == Code.NOT_CALIBRATED))
                            .toList());
        }
        return this;
    }

    public boolean has(Code code) {
        return reasons().stream().anyMatch(reason -> reason.code() == code);
    }

    public boolean isOfPresentMethod() {
        return method.equals(LoadTestGrader.METHOD);
    }

    /** The load was so light that the top of the range, and so the estimate, says little. */
    public boolean isLowerBoundOnly() {
        return ccaLow != null && ccaHigh != null && loadAmps != null && ccaHigh > 2 * ccaLow && ccaLow > loadAmps;
    }

    public long runId() {
        return runId;
    }

    /** Whether it has an estimate that a low charge has not dragged down. */
    public boolean showsStrength() {
        return ccaEstimate != null && verdict != Verdict.CHARGE_AND_RETEST;
    }

    public Instant judgedAt() {
        return judgedAt;
    }

    public String method() {
        return method;
    }

    public Verdict verdict() {
        return verdict;
    }

    public List<Reason> reasons() {
        return List.of(JsonMapper.shared().readValue(reasons, Reason[].class));
    }

    public Thresholds thresholds() {
        return JsonMapper.shared().readValue(thresholds, Thresholds.class);
    }

    public Rating rating() {
        return rating.toRating();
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

    public @Nullable Double chargeHours() {
        return chargeHours;
    }

    public @Nullable Double restVolts() {
        return restVolts;
    }

    public @Nullable Double tempC() {
        return tempC;
    }

    public @Nullable Double loadVolts() {
        return loadVolts;
    }

    public @Nullable Double loadAmps() {
        return loadAmps;
    }

    public @Nullable Double secondLevelAmps() {
        return secondLevelAmps;
    }

    /** Null where it was assumed rather than measured. */
    public @Nullable Double r0Ohms() {
        return r0Ohms;
    }
}
