package org.cellbench.service.results;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.analysis.Analysis;
import org.cellbench.diagnostics.segments.Segment;
import org.cellbench.diagnostics.segments.Segments;
import org.cellbench.service.analyses.AnalysisStore;
import org.cellbench.service.assets.Asset;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.batteries.Fittings;
import org.cellbench.service.rules.Rules;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunRepository;
import org.cellbench.service.runs.RunState;
import org.cellbench.service.runs.TypedRuns;
import org.cellbench.service.samples.SampleStore;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/**
 * The one path from a run to its result. Every change to a run that a result could depend on comes through here. The
 * caller holds the run's lock, and decides what a failure undoes.
 */
@Service
@Transactional(propagation = Propagation.MANDATORY, noRollbackFor = RuntimeException.class)
public class RunGrader {
    private static final Curve NO_SAMPLES = new Curve(List.of());

    private final RunRepository runs;
    private final TypedRuns typed;
    private final SampleStore samples;
    private final AnalysisStore analyses;
    private final ResultStore results;
    private final Regrader regrader;
    private final GradingAttempts attempts;
    private final Batteries batteries;
    private final Fittings fittings;
    private final Rules rules;

    RunGrader(
            RunRepository runs,
            TypedRuns typed,
            SampleStore samples,
            AnalysisStore analyses,
            ResultStore results,
            Regrader regrader,
            GradingAttempts attempts,
            Batteries batteries,
            Fittings fittings,
            Rules rules) {
        this.runs = runs;
        this.typed = typed;
        this.samples = samples;
        this.analyses = analyses;
        this.results = results;
        this.regrader = regrader;
        this.attempts = attempts;
        this.batteries = batteries;
        this.fittings = fittings;
        this.rules = rules;
    }

    /** Stores and grades a new run from a log file. */
    public void add(Run run, Curve curve) {
        runs.saveAndFlush(run);
        samples.addImported(run, curve);
        grade(run);
    }

    /** Stores and grades typed runs, and returns those that are new. {@code fileName} is null for runs from a form. */
    public List<Run> addTyped(List<TypedRuns.OfBattery> given, @Nullable String fileName) {
        runs.flush();
        List<Run> added =
                runs.findWithIds(typed.insert(given, fileName, rules.policy().version()));
        results.gradeNew(added.stream()
                .map(run -> new ResultKind.Evidence(
                        run, requireNonNull(run.battery()).rating(), NO_SAMPLES, List.of()))
                .toList());
        // A file has too many runs to announce each. Only a charge can change a result that was stored before.
        Set<Long> announced = fileName == null
                ? added.stream().map(Run::id).collect(Collectors.toSet())
                : runs.findChargesBeforeOlderRuns(added.stream().map(Run::id).toArray(Long[]::new));
        added.stream()
                .filter(run -> announced.contains(run.id()))
                .forEach(run -> regrader.announce(run, Optional.empty(), RunChanged.describe(run)));
        return added;
    }

    /** Gives the run its pending state, if it has one, and grades it by its battery's present rating. */
    void grade(Run run) {
        gradeAll(List.of(run), false);
    }

    /**
     * Grades runs of which none depends on another's result. Each step takes one query for all of them.
     *
     * @param inTurn whether they are pending, and the caller holds their batteries' turns in the {@link GradingQueue}
     */
    void gradeAll(List<Run> all, boolean inTurn) {
        List<Optional<RunChanged>> were = all.stream().map(RunChanged::describe).toList();
        assess(all);
        for (int i = 0; i < all.size(); i++) {
            Run run = all.get(i);
            Optional<RunChanged> before = were.get(i);
            Optional<RunChanged> after = RunChanged.describe(run);
            // A migration may have every charge analysed again, and that alone changes no other run's result.
            boolean matters = results.kindOf(run).isPresent() || !before.equals(after);
            regrader.announce(run, matters ? before : Optional.empty(), matters ? after : Optional.empty(), inTurn);
        }
    }

    /** Names, moves, voids, restores or redates a run. The result keeps its rating unless the battery changes. */
    public void correct(Run run, Runnable edit) {
        Optional<RunChanged> before = RunChanged.describe(run);
        Optional<Long> batteryBefore = Optional.ofNullable(run.battery()).map(Battery::id);
        edit.run();
        if (Optional.ofNullable(run.battery()).map(Battery::id).equals(batteryBefore)) {
            attempts.inThisTransaction(run, regrader::regrade);
        } else {
            assess(List.of(run));
        }
        regrader.announce(run, before, RunChanged.describe(run));
    }

    public void remove(Run run) {
        Optional<RunChanged> before = RunChanged.describe(run);
        deleteDerived(run);
        samples.delete(List.of(run.id()));
        runs.flush();
        runs.delete(run);
        regrader.announce(run, before, Optional.empty());
    }

    private void assess(List<Run> all) {
        List<Run> closed = new ArrayList<>();
        for (Run run : all) {
            run.linkByTag(batteries::find);
            if (requireNonNullElse(run.pendingState(), run.state()) == RunState.OPEN) {
                deleteDerived(run);
            } else if (run.samplesRemovedAt() == null) {
                closed.add(run);
            }
        }
        if (!closed.isEmpty()) {
            assessClosed(closed);
        }
        all.forEach(Run::enterPendingState);
    }

    private void assessClosed(List<Run> closed) {
        samples.pack(closed);
        Map<Long, Curve> curves = samples.curves(closed);
        List<Run> ofBatteries =
                closed.stream().filter(run -> run.battery() != null).toList();
        int thresholdsVersion = rules.policy().version();
        Map<Fittings.Moment, Asset> assets =
                fittings.assetsAt(ofBatteries.stream().map(RunGrader::startOf).toList());
        for (Run run : ofBatteries) {
            if (run.thresholdsVersion() == null) {
                run.setThresholdsVersion(thresholdsVersion);
            }
            if (run.context().asset() == null && assets.containsKey(startOf(run))) {
                run.setContext(run.context().withAsset(assets.get(startOf(run))));
            }
        }
        List<ResultKind.Evidence> evidence = new ArrayList<>();
        for (Run run : closed) {
            Curve curve = requireNonNull(curves.get(run.id()));
            List<Segment> segments = analyse(run, curve);
            Battery battery = run.battery();
            if (battery != null) {
                evidence.add(new ResultKind.Evidence(run, battery.rating(), curve, segments));
            }
        }
        results.grade(evidence);
    }

    private static Fittings.Moment startOf(Run run) {
        return new Fittings.Moment(requireNonNull(run.battery()).id(), run.startedAt());
    }

    /** Closes the run, keeps what its curve shows by itself, and returns its segments. */
    private List<Segment> analyse(Run run, Curve curve) {
        Analysis analysis = AnalysisStore.keepsAnalysisOf(run) ? Analysis.of(curve, run.hasCurrent()) : null;
        List<Segment> segments =
                analysis != null ? analysis.segments() : Segments.of(curve).list();
        run.enterPendingState();
        if (!run.typed()) {
            run.summarize(curve, segments, analysis);
        }
        if (analysis != null) {
            analyses.save(run, curve, analysis);
        }
        return segments;
    }

    private void deleteDerived(Run run) {
        results.delete(run);
        analyses.delete(run);
    }
}
