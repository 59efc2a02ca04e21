package org.cellbench.service.results;

import java.util.Optional;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.analysis.Analysis;
import org.cellbench.diagnostics.segments.Segments;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.analyses.AnalysisStore;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.batteries.Fittings;
import org.cellbench.service.replicas.ReplicaSignals;
import org.cellbench.service.results.capacity.CapacityKind;
import org.cellbench.service.results.loadtest.LoadTestKind;
import org.cellbench.service.rules.Rules;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunRepository;
import org.cellbench.service.runs.RunState;
import org.cellbench.service.samples.SampleStore;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/**
 * Moves a locked run between open and closed, and keeps its result in step with its samples. Whatever changes a run in a
 * way that a result could rest on comes through here, and {@link Regrader} is told. The caller decides what a failure
 * undoes.
 */
@Service
@Transactional(propagation = Propagation.MANDATORY, noRollbackFor = RuntimeException.class)
public class RunGrader {
    private final RunRepository runs;
    private final SampleStore samples;
    private final Batteries batteries;
    private final AnalysisStore analyses;
    private final LoadTestKind loadTests;
    private final CapacityKind capacities;
    private final Regrader regrading;
    private final GradingAttempts attempts;
    private final Rules rules;
    private final Fittings fittings;
    private final ReplicaSignals signals;

    RunGrader(
            RunRepository runs,
            SampleStore samples,
            Batteries batteries,
            AnalysisStore analyses,
            LoadTestKind loadTests,
            CapacityKind capacities,
            Regrader regrading,
            GradingAttempts attempts,
            Rules rules,
            Fittings fittings,
            ReplicaSignals signals) {
        this.runs = runs;
        this.samples = samples;
        this.batteries = batteries;
        this.analyses = analyses;
        this.loadTests = loadTests;
        this.capacities = capacities;
        this.regrading = regrading;
        this.attempts = attempts;
        this.rules = rules;
        this.fittings = fittings;
        this.signals = signals;
    }

    public void keepOpen(Run run) {
        link(run);
        if (run.state() != RunState.OPEN) {
            Optional<RunInfluence> before = RunInfluence.of(run);
            run.reopen();
            forget(run);
            regrading.follow(before, Optional.empty());
        }
        signal(run);
    }

    public void close(Run run, RunState state, long holes) {
        Optional<RunInfluence> before = RunInfluence.of(run);
        assess(run, state, holes);
        regrading.follow(before, RunInfluence.of(run));
    }

    /** For when the battery's record is new or has changed, or the analysis is out of date. */
    void reconsider(Run run) {
        Optional<RunInfluence> before = RunInfluence.of(run);
        assessAgain(run);
        Optional<RunInfluence> after = RunInfluence.of(run);
        boolean graded = run.procedure() == Procedure.LOAD_TEST || run.procedure() == Procedure.CAPACITY_TEST;
        if (graded || !after.equals(before)) {
            regrading.follow(before, after);
        }
    }

    /** Names, moves, voids, restores or redates a run. Only another battery gives it another rating. */
    public void change(Run run, Runnable edit) {
        Optional<RunInfluence> before = RunInfluence.of(run);
        Optional<Long> batteryBefore = batteryId(run);
        edit.run();
        if (batteryId(run).equals(batteryBefore)) {
            attempts.within(run, regrading::gradeAgain);
        } else {
            assessAgain(run);
        }
        regrading.follow(before, RunInfluence.of(run));
    }

    public void remove(Run run) {
        Optional<RunInfluence> before = RunInfluence.of(run);
        forget(run);
        samples.delete(run);
        runs.flush();
        runs.delete(run);
        regrading.follow(before, Optional.empty());
    }

    /** For a run that has no result to follow yet, or is about to be closed. */
    public void link(Run run) {
        String tag = run.tag();
        if (run.battery() == null && tag != null) {
            batteries.find(tag).ifPresent(run::linkTo);
        }
    }

    private void assessAgain(Run run) {
        if (run.state() == RunState.OPEN) {
            keepOpen(run);
        } else {
            assess(run, run.state(), run.missingMessages());
        }
    }

    private void assess(Run run, RunState state, long holes) {
        link(run);
        if (run.samplesRemovedAt() != null) {
            return;
        }
        samples.pack(run);
        Curve curve = samples.curve(run);
        Battery battery = run.battery();
        if (battery != null && run.paperwork().asset() == null) {
            fittings.assetAt(battery, run.startedAt())
                    .ifPresent(asset -> run.file(run.paperwork().withAsset(asset)));
        }
        if (battery != null && run.thresholdsVersion() == null) {
            run.keepThresholds(rules.policy().version());
        }
        // There are too many load tests to keep an analysis of each, and theirs is quickly made again.
        if (run.procedure() == Procedure.LOAD_TEST || run.procedure() == Procedure.CALIBRATION) {
            run.close(state, holes, curve, Segments.of(curve).list(), null);
        } else {
            Analysis analysis = Analysis.of(curve);
            run.close(state, holes, curve, analysis.segments(), analysis.pulse().fit());
            analyses.save(run, curve, analysis);
            capacities.judge(run, curve, analysis.segments());
        }
        if (run.procedure() == Procedure.LOAD_TEST && battery != null) {
            loadTests.judge(run, curve);
        }
        signal(run);
    }

    /** All that was derived from its samples. */
    private void forget(Run run) {
        loadTests.forget(run);
        capacities.forget(run);
        analyses.delete(run);
    }

    private void signal(Run run) {
        Optional.ofNullable(run.tester()).ifPresent(tester -> signals.send(tester.signal()));
    }

    private static Optional<Long> batteryId(Run run) {
        return Optional.ofNullable(run.battery()).map(Battery::id);
    }
}
