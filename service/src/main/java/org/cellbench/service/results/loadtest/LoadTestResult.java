package org.cellbench.service.results.loadtest;

import jakarta.persistence.Column;
import jakarta.persistence.DiscriminatorValue;
import jakarta.persistence.Entity;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.cellbench.diagnostics.cranking.Grade;
import org.cellbench.diagnostics.cranking.LoadFigures;
import org.cellbench.diagnostics.cranking.LoadTestGrader;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.cranking.Reason;
import org.cellbench.diagnostics.cranking.Reason.Code;
import org.cellbench.diagnostics.cranking.Thresholds;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.service.results.CrankingResult;
import org.cellbench.service.runs.Run;
import org.hibernate.annotations.ColumnTransformer;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** A load test's result, with the thresholds that it was graded by. */
@Entity
@DiscriminatorValue("LOAD_TEST")
public class LoadTestResult extends CrankingResult {
    @ColumnTransformer(write = "?::jsonb")
    private String reasons;

    @ColumnTransformer(write = "?::jsonb")
    private String thresholds;

    private @Nullable Double chargeHours;
    private @Nullable Double loadVolts;
    private @Nullable Double loadAmps;
    private @Nullable Double secondLevelAmps;

    @Column(name = "r0_ohms")
    private @Nullable Double r0Ohms;

    protected LoadTestResult() {}

    LoadTestResult(Run run, Grade grade, Rating rating, Thresholds limits, Instant now) {
        super(run, grade, LoadTestGrader.METHOD, rating, now);
        reasons = JsonMapper.shared().writeValueAsString(grade.reasons());
        thresholds = JsonMapper.shared().writeValueAsString(limits);
        chargeHours = grade.chargeHours();
        LoadFigures load = grade.load();
        if (load != null) {
            loadVolts = load.loadVolts();
            loadAmps = load.loadAmps();
            secondLevelAmps = load.secondLevelAmps();
            r0Ohms = load.r0Measured() ? load.r0Ohms() : null;
        }
    }

    /**
     * Chooses the result to keep after grading again. A result of an earlier method keeps its verdict, unless its
     * samples, its rating or the charge before it have changed. Its note on the calibration is updated in place.
     */
    LoadTestResult succeededBy(LoadTestResult again) {
        boolean groundsChanged = has(Code.INTERRUPTED)
                || has(Code.SAMPLES_MISSING)
                || !rating().equals(again.rating())
                || has(Code.LOW_AFTER_CHARGE) != again.has(Code.LOW_AFTER_CHARGE);
        if (isOfPresentMethod() || groundsChanged) {
            return again;
        }
        if (verdict() != Verdict.INVALID && again.verdict() != Verdict.INVALID) {
            reasons = JsonMapper.shared()
                    .writeValueAsString(Stream.concat(
                                    reasons().stream().filter(each -> each.code() != Code.NOT_CALIBRATED),
                                    again.reasons().stream().filter(each -> each.code() == Code.NOT_CALIBRATED))
                            .toList());
        }
        return this;
    }

    boolean has(Code code) {
        return reasons().stream().anyMatch(reason -> reason.code() == code);
    }

    boolean isOfPresentMethod() {
        return method().equals(LoadTestGrader.METHOD);
    }

    public List<Reason> reasons() {
        return List.of(JsonMapper.shared().readValue(reasons, Reason[].class));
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

    public @Nullable Double secondLevelAmps() {
        return secondLevelAmps;
    }

    /** Returns null if the resistance was assumed rather than measured. */
    public @Nullable Double r0Ohms() {
        return r0Ohms;
    }
}
