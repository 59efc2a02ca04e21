package org.cellbench.service.results.cranking;

import jakarta.persistence.Column;
import jakarta.persistence.DiscriminatorValue;
import jakarta.persistence.Entity;
import java.time.Instant;
import java.util.stream.Stream;
import org.cellbench.diagnostics.cranking.Grade;
import org.cellbench.diagnostics.cranking.LoadFigures;
import org.cellbench.diagnostics.cranking.LoadTestGrader;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.cranking.Reason.Code;
import org.cellbench.diagnostics.cranking.Thresholds;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.service.results.CrankingResult;
import org.cellbench.service.runs.Run;
import org.jspecify.annotations.Nullable;

/** A load test's result, with the thresholds that it was graded by. */
@Entity
@DiscriminatorValue("LOAD_TEST")
public class LoadTestResult extends CrankingResult {
    private @Nullable Double secondLevelAmps;

    @Column(name = "r0_ohms")
    private @Nullable Double r0Ohms;

    protected LoadTestResult() {}

    LoadTestResult(Run run, Grade grade, Rating rating, Thresholds limits, Instant now) {
        super(run, grade, LoadTestGrader.METHOD, rating, limits, now);
        LoadFigures load = grade.load();
        if (load != null) {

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
            setReasons(Stream.concat(
                            reasons().stream().filter(each -> each.code() != Code.NOT_CALIBRATED),
                            again.reasons().stream().filter(each -> each.code() == Code.NOT_CALIBRATED))
                    .toList());
        }
        return this;
    }

    boolean isOfPresentMethod() {
        return method().equals(LoadTestGrader.METHOD);
    }

    public @Nullable Double secondLevelAmps() {
        return secondLevelAmps;
    }

    /** Returns null if the resistance was assumed rather than measured. */
    public @Nullable Double r0Ohms() {
        return r0Ohms;
    }
}
