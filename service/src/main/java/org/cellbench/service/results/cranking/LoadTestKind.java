package org.cellbench.service.results.cranking;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
import org.cellbench.diagnostics.fleet.Evidence;
import org.cellbench.protocol.Limits;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.results.CcaFactors;
import org.cellbench.service.results.ResultKind;
import org.cellbench.service.results.ResultRepository;
import org.cellbench.service.results.ResultView;
import org.cellbench.service.results.RunChanged;
import org.cellbench.service.rules.Rules;
import org.cellbench.service.runs.Calibrations;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunRepository;
import org.cellbench.service.runs.RunState;
import org.cellbench.service.samples.SampleStore;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Grades a load test from its samples and from the charge and the calibration before it. */
@Component
record LoadTestKind(
        RunRepository runs,
        ResultRepository results,
        SampleStore samples,
        Calibrations calibrations,
        CcaFactors factors,
        Rules rules,
        Clock clock,
        JdbcClient jdbc)
        implements ResultKind<LoadTestResult> {
    static final String AFTER_CHARGE = """
            battery_id = :battery AND started_at BETWEEN :started AND :ended::timestamptz + interval '%d hours'""".formatted(RunRepository.RECENT_CHARGE_HOURS);

    /** A calibration makes no difference to the tests after the next calibration. */
    private static final String AFTER_CALIBRATION = """
        procedure = 'LOAD_TEST' AND tester_id = :tester AND channel = :channel AND started_at >= :started
        AND started_at <= coalesce((
            SELECT min(started_at) FROM run
            WHERE tester_id = :tester AND channel = :channel AND procedure = 'CALIBRATION' AND started_at > :started
              AND state <> 'OPEN' AND outcome = 'COMPLETED' AND params ->> 'quantity' = 'voltage' AND NOT simulated), 'infinity')""";

    @Override
    public Class<LoadTestResult> resultType() {
        return LoadTestResult.class;
    }

    @Override
    public boolean appliesTo(Run run) {
        return run.procedure() == Procedure.LOAD_TEST && !run.typed();
    }

    @Override
    public Optional<LoadTestResult> grade(Evidence evidence, @Nullable LoadTestResult stored) {
        Run run = evidence.run();
        return Optional.of(
                grade(run, evidence.curve(), circumstances(run, evidence.curve()), evidence.rating(), stored));
    }

    /** The charges, the calibrations and k are each looked up once for all the tests. */
    @Override
    public List<LoadTestResult> gradeNew(List<Evidence> all) {
        List<Run> tests = all.stream().map(Evidence::run).toList();
        Set<Long> charged = runs.chargedBefore(tests);
        Map<Long, Calibrations.Dates> calibrated = calibrations.inForceFor(tests);
        Map<Boolean, Double> kBySimulated = new HashMap<>();
        List<LoadTestResult> graded = new ArrayList<>();
        for (Evidence each : all) {
            Run run = each.run();
            double k = kBySimulated.computeIfAbsent(
                    run.simulated(), simulated -> factors.inForce(simulated).k());
            Circumstances circumstances = circumstances(
                    run, each.curve(), charged.contains(run.id()), requireNonNull(calibrated.get(run.id())));
            graded.add(gradeBy(policyOf(run).withK(k), run, each.curve(), circumstances, each.rating()));
        }
        return graded;
    }

    /** A load test needs its own second pass only if its rest voltage was so low that a charge could matter. */
    @Override
    public boolean mayDependOn(RunChanged change) {
        return switch (change.procedure()) {
            case CHARGE -> change.completed() && change.batteryId() != null;
            case CALIBRATION -> change.completed();
            case LOAD_TEST ->
                results.findById(change.runId()).orElse(null) instanceof LoadTestResult result
                        && couldDependOnCharge(result);
            default -> false;
        };
    }

    @Override
    public List<Long> findDependentRuns(RunChanged change) {
        return switch (change.procedure()) {
            case CHARGE -> change.findRuns(jdbc, "procedure = 'LOAD_TEST' AND NOT typed AND " + AFTER_CHARGE);
            case CALIBRATION -> change.findRuns(jdbc, AFTER_CALIBRATION);
            default -> List.of(change.runId());
        };
    }

    /** A result that comes out the same is left as it is, with its date. */
    @Override
    public Optional<LoadTestResult> regrade(Run run, LoadTestResult stored) {
        Curve curve = run.samplesRemovedAt() == null ? samples.curve(run) : null;
        LoadTestResult again = curve != null
                ? grade(run, curve, circumstances(run, curve), stored.rating(), stored)
                : withoutSamples(run, stored);
        return Optional.of(
                again.verdict() == stored.verdict() && again.reasons().equals(stored.reasons()) ? stored : again);
    }

    @Override
    public ResultView view(Run run, LoadTestResult result) {
        return new LoadTestView(
                run,
                result,
                rules.policy(requireNonNull(run.thresholdsVersion())).retest().earlyDays());
    }

    private static boolean couldDependOnCharge(LoadTestResult result) {
        return result.verdict() == Verdict.CHARGE_AND_RETEST || dependsOnCharge(result);
    }

    /**
     * A charge only decides between a flat battery and a shorted cell, by the rest voltage, which a result keeps. So
     * only that part is graded again, as if the tester had refused the load.
     */
    private LoadTestResult withoutSamples(Run run, LoadTestResult earlier) {
        Double restVolts = earlier.restVolts();
        if (restVolts == null || !couldDependOnCharge(earlier)) {
            return earlier;
        }
        Curve rest = new Curve(List.of(new Sample(0, restVolts, 0, requireNonNullElse(earlier.tempC(), Double.NaN))));
        var refused = new Circumstances(
                Ending.REFUSED,
                "voltage_low",
                false,
                saysCharged(run) || runs.wasChargedBefore(run),
                instrument(run, calibrations.inForceFor(run)));
        LoadTestResult fromRest = grade(run, rest, refused, earlier.rating(), earlier);
        return dependsOnCharge(fromRest) == dependsOnCharge(earlier) ? earlier : fromRest;
    }

    private static boolean dependsOnCharge(LoadTestResult result) {
        return result.has(Reason.Code.LOW_AFTER_CHARGE);
    }

    private LoadTestResult grade(
            Run run, Curve curve, Circumstances circumstances, Rating rating, @Nullable LoadTestResult earlier) {
        LoadTestResult result = gradeBy(thresholds(run, earlier), run, curve, circumstances, rating);
        return earlier == null ? result : earlier.succeededBy(result);
    }

    private LoadTestResult gradeBy(
            Thresholds limits, Run run, Curve curve, Circumstances circumstances, Rating rating) {
        Grade grade = LoadTestGrader.grade(withTypedTemperature(curve, run.params()), rating, circumstances, limits);
        return new LoadTestResult(run, grade, rating, limits, clock.instant());
    }

    /** A tester with no probe passes on what the mechanic's thermometer showed. */
    private static Curve withTypedTemperature(Curve curve, Params params) {
        return params.number(Params.TEMP_DC)
                .filter(tenths -> tenths >= Limits.MIN_TEMP_DC && tenths <= Limits.MAX_TEMP_DC)
                .filter(unused -> curve.samples().stream().noneMatch(Sample::hasTemperature))
                .map(tenths -> new Curve(curve.samples().stream()
                        .map(each -> new Sample(each.timeS(), each.volts(), each.amps(), tenths / 10))
                        .toList()))
                .orElse(curve);
    }

    /** A run that is graded again keeps its thresholds, including k, unless the method has changed. */
    private Thresholds thresholds(Run run, @Nullable LoadTestResult earlier) {
        return earlier != null && earlier.isOfPresentMethod()
                ? earlier.thresholds()
                : policyOf(run).withK(factors.inForce(run.simulated()).k());
    }

    private Thresholds policyOf(Run run) {
        return rules.policy(requireNonNull(run.thresholdsVersion())).cranking();
    }

    private Circumstances circumstances(Run run, Curve curve) {
        return circumstances(run, curve, runs.wasChargedBefore(run), calibrations.inForceFor(run));
    }

    private static Circumstances circumstances(
            Run run, Curve curve, boolean chargeOnRecord, Calibrations.Dates calibrated) {
        return new Circumstances(
                ending(run),
                run.reason(),
                run.missingMessages() > 0,
                chargeOnRecord || saysCharged(run),
                instrument(run, calibrated),
                curve.timeRanBackUnderLoad());
    }

    private static Circumstances.Instrument instrument(Run run, Calibrations.Dates calibrated) {
        Params params = run.params();
        return new Circumstances.Instrument(
                params.positive(Params.RESISTORS).orElse(null),
                params.units(Params.EXPECTED_MA),
                params.units(Params.FULL_SCALE_MV),
                params.units(Params.FULL_SCALE_MA),
                params.flag(Params.CURRENT_MEASURED, true),
                calibrated.voltageAt() == null);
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

    private static boolean saysCharged(Run test) {
        return test.params().flag(Params.CHARGED_RECENTLY, false);
    }
}
