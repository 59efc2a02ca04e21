package org.cellbench.service.results.cranking;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.cranking.Readings;
import org.cellbench.diagnostics.cranking.ReadingsGrader;
import org.cellbench.diagnostics.cranking.Reason;
import org.cellbench.diagnostics.cranking.Thresholds;
import org.cellbench.diagnostics.fleet.Evidence;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.results.CcaFactors;
import org.cellbench.service.results.ResultKind;
import org.cellbench.service.results.ResultRepository;
import org.cellbench.service.results.ResultView;
import org.cellbench.service.results.RunChanged;
import org.cellbench.service.rules.Rules;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunRepository;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Grades a conductance test or a load test from its typed figures, and from the charge before it. */
@Component
record TypedKind(
        RunRepository runs, ResultRepository results, CcaFactors factors, Rules rules, Clock clock, JdbcClient jdbc)
        implements ResultKind<TypedResult> {

    @Override
    public Class<TypedResult> resultType() {
        return TypedResult.class;
    }

    @Override
    public boolean appliesTo(Run run) {
        return run.typed() && isTest(run.procedure());
    }

    private static boolean isTest(@Nullable Procedure procedure) {
        return procedure == Procedure.CONDUCTANCE_TEST || procedure == Procedure.LOAD_TEST;
    }

    @Override
    public Optional<TypedResult> grade(Evidence evidence, @Nullable TypedResult stored) {
        return Optional.of(
                stored == null
                        ? gradeNew(List.of(evidence)).get(0)
                        : grade(evidence.run(), evidence.rating(), stored.thresholds()));
    }

    /** An instrument's own CCA is never scaled, so its k is 1. */
    @Override
    public List<TypedResult> gradeNew(List<Evidence> all) {
        Map<Boolean, Double> kBySimulated = new HashMap<>();
        return all.stream()
                .map(each -> {
                    Run run = each.run();
                    double k = run.procedure() == Procedure.CONDUCTANCE_TEST
                            ? 1
                            : kBySimulated.computeIfAbsent(
                                    run.simulated(),
                                    simulated -> factors.inForce(simulated).k());
                    return grade(
                            run,
                            each.rating(),
                            rules.policy(requireNonNull(run.thresholdsVersion()))
                                    .cranking()
                                    .withK(k));
                })
                .toList();
    }

    private TypedResult grade(Run run, Rating rating, Thresholds limits) {
        Readings readings = run.readings();
        boolean charged = ReadingsGrader.dependsOnCharge(readings, rating) && runs.wasChargedBefore(run);
        boolean byLoad = run.procedure() == Procedure.LOAD_TEST;
        return new TypedResult(
                run,
                byLoad
                        ? ReadingsGrader.loadTest(readings, rating, charged, limits)
                        : ReadingsGrader.conductanceTest(readings, rating, charged, limits),
                readings.instrumentVerdict(),
                byLoad ? ReadingsGrader.LOAD_METHOD : ReadingsGrader.CONDUCTANCE_METHOD,
                rating,
                limits,
                clock.instant());
    }

    /** A test needs its own second pass only if its rest voltage was so low that a charge could matter. */
    @Override
    public boolean mayDependOn(RunChanged change) {
        if (change.procedure() == Procedure.CHARGE) {
            return change.completed() && change.batteryId() != null;
        }
        return change.testerId() == null
                && isTest(change.procedure())
                && results.findById(change.runId()).orElse(null) instanceof TypedResult result
                && (result.has(Reason.Code.MAYBE_SHORTED_CELL) || result.has(Reason.Code.LOW_AFTER_CHARGE));
    }

    @Override
    public List<Long> findDependentRuns(RunChanged change) {
        return change.procedure() == Procedure.CHARGE
                ? change.findRuns(
                        jdbc,
                        "typed AND procedure IN ('CONDUCTANCE_TEST', 'LOAD_TEST') AND " + LoadTestKind.AFTER_CHARGE)
                : List.of(change.runId());
    }

    /** A result that comes out the same is left as it is, with its date. */
    @Override
    public Optional<TypedResult> regrade(Run run, TypedResult stored) {
        TypedResult again = grade(run, stored.rating(), stored.thresholds());
        return Optional.of(again.reasons().equals(stored.reasons()) ? stored : again);
    }

    @Override
    public ResultView view(Run run, TypedResult result) {
        return new TypedView(
                run,
                result,
                rules.policy(requireNonNull(run.thresholdsVersion())).retest().earlyDays());
    }
}
