package org.cellbench.service.results.loadtest;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;
import org.cellbench.diagnostics.cranking.Circumstances;
import org.cellbench.diagnostics.cranking.Circumstances.Ending;
import org.cellbench.diagnostics.cranking.Grade;
import org.cellbench.diagnostics.cranking.LoadTestGrader;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.cranking.Reason;
import org.cellbench.diagnostics.cranking.Thresholds;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.protocol.Params;
import org.cellbench.service.results.CcaFactors;
import org.cellbench.service.results.ResultRepository;
import org.cellbench.service.rules.Rules;
import org.cellbench.service.runs.Calibrations;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunRepository;
import org.cellbench.service.runs.RunState;
import org.cellbench.service.samples.SampleStore;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Grades a locked load test of a known battery, from its samples and from the charge and the calibration before it. */
@Component
public class LoadTestKind {
    /** A recent charge is what tells a shorted cell from a flat battery. */
    public static final Duration RECENT_CHARGE = Duration.ofDays(2);

    private static final Duration LONGEST_CHARGE = Duration.ofDays(30);

    private final RunRepository runs;
    private final ResultRepository results;
    private final SampleStore samples;
    private final Calibrations calibrations;
    private final CcaFactors factors;
    private final Rules rules;
    private final Clock clock;

    LoadTestKind(
            RunRepository runs,
            ResultRepository results,
            SampleStore samples,
            Calibrations calibrations,
            CcaFactors factors,
            Rules rules,
            Clock clock) {
        this.runs = runs;
        this.results = results;
        this.samples = samples;
        this.calibrations = calibrations;
        this.factors = factors;
        this.rules = rules;
        this.clock = clock;
    }

    /** By its battery's present rating. */
    public void judge(Run run, Curve curve) {
        LoadTestResult earlier = results.findById(run.id()).orElse(null);
        results.save(grade(
                run,
                curve,
                circumstances(run, curve),
                requireNonNull(run.battery()).rating(),
                earlier));
    }

    /** By the rating that it had. A result that comes out the same is left as it is, with its date. */
    public void judgeAgain(Run run) {
        results.findById(run.id()).ifPresent(earlier -> {
            Curve curve = run.samplesRemovedAt() == null ? samples.curve(run) : null;
            LoadTestResult again = curve != null
                    ? grade(run, curve, circumstances(run, curve), earlier.rating(), earlier)
                    : withoutSamples(run, earlier);
            if (again.verdict() != earlier.verdict() || !again.reasons().equals(earlier.reasons())) {
                results.save(again);
            }
        });
    }

    public boolean couldTurnOnCharge(long runId) {
        return results.findById(runId).filter(LoadTestKind::couldTurnOnCharge).isPresent();
    }

    private static boolean couldTurnOnCharge(LoadTestResult result) {
        return result.verdict() == Verdict.CHARGE_AND_RETEST || restsOnCharge(result);
    }

    public void forget(Run run) {
        results.deleteById(run.id());
    }

    /**
     * A charge decides only between a flat battery and a shorted cell, and does so by the rest voltage, which a result
     * keeps. So that much is graded again, as if the tester had refused the load.
     */
    private LoadTestResult withoutSamples(Run run, LoadTestResult earlier) {
        Double restVolts = earlier.restVolts();
        if (restVolts == null || !couldTurnOnCharge(earlier)) {
            return earlier;
        }
        Curve rest = new Curve(List.of(new Sample(0, restVolts, 0, requireNonNullElse(earlier.tempC(), Double.NaN))));
        var refused = new Circumstances(Ending.REFUSED, "voltage_low", false, wasCharged(run), instrument(run));
        LoadTestResult fromRest = grade(run, rest, refused, earlier.rating(), earlier);
        return restsOnCharge(fromRest) == restsOnCharge(earlier) ? earlier : fromRest;
    }

    private static boolean restsOnCharge(LoadTestResult result) {
        return result.has(Reason.Code.LOW_AFTER_CHARGE);
    }

    private LoadTestResult grade(
            Run run, Curve curve, Circumstances circumstances, Rating rating, @Nullable LoadTestResult earlier) {
        Thresholds limits = thresholds(run, earlier);
        Grade grade = LoadTestGrader.grade(curve, rating, circumstances, limits);
        LoadTestResult result = new LoadTestResult(run.id(), grade, rating, limits, clock.instant());
        return earlier == null ? result : earlier.succeededBy(result);
    }

    /** A run that is judged again keeps the thresholds that it had, k among them. But a k holds for one method only. */
    private Thresholds thresholds(Run run, @Nullable LoadTestResult earlier) {
        return earlier != null && earlier.isOfPresentMethod()
                ? earlier.thresholds()
                : rules.policy(requireNonNull(run.thresholdsVersion()))
                        .cranking()
                        .withK(factors.inForce(run.simulated()).k());
    }

    private Circumstances circumstances(Run run, Curve curve) {
        return new Circumstances(
                ending(run),
                run.reason(),
                run.missingMessages() > 0,
                wasCharged(run),
                instrument(run),
                curve.timeRanBackUnderLoad());
    }

    private Circumstances.Instrument instrument(Run run) {
        Params params = run.params();
        return new Circumstances.Instrument(
                params.positive(Params.RESISTORS).orElse(null),
                params.units(Params.EXPECTED_MA),
                params.units(Params.FULL_SCALE_MV),
                params.units(Params.FULL_SCALE_MA),
                params.flag(Params.CURRENT_MEASURED, true),
                calibrations.behind(run).voltageAt() == null);
    }

    private static Ending ending(Run run) {
        if (run.state() == RunState.INTERRUPTED) {
            return Ending.INTERRUPTED;
        }
        return switch (requireNonNull(run.outcome())) {
            case COMPLETED -> Ending.COMPLETED;
            case STOPPED -> Ending.STOPPED;
            case REFUSED -> Ending.REFUSED;
            case FAULT -> Ending.FAULT;
        };
    }

    private boolean wasCharged(Run test) {
        Instant since = test.startedAt().minus(RECENT_CHARGE);
        return test.params().flag(Params.CHARGED_RECENTLY, false)
                || runs
                        .findCompletedCharges(
                                requireNonNull(test.battery()), since.minus(LONGEST_CHARGE), test.startedAt())
                        .stream()
                        .anyMatch(charge ->
                                charge.mayBearOn(test) && charge.endedAt().isAfter(since));
    }
}
