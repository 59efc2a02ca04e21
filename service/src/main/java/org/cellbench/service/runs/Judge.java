package org.cellbench.service.runs;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.analysis.Analysis;
import org.cellbench.diagnostics.cranking.Circumstances;
import org.cellbench.diagnostics.cranking.Circumstances.Ending;
import org.cellbench.diagnostics.cranking.Grade;
import org.cellbench.diagnostics.cranking.LoadTestGrader;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.cranking.Thresholds;
import org.cellbench.diagnostics.segments.Segments;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.batteries.Fittings;
import org.cellbench.service.rules.Rules;
import org.cellbench.service.support.Signals;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** Moves a locked run between open and closed, and keeps its result in step with its samples. */
@Service
@Transactional(propagation = Propagation.MANDATORY)
class Judge {
    private static final Duration RECENT_CHARGE = Duration.ofDays(2);
    private static final Duration LONGEST_CHARGE = Duration.ofDays(30);

    private final RunRepository runs;
    private final ResultRepository results;
    private final SampleStore samples;
    private final Batteries batteries;
    private final Calibrations calibrations;
    private final Analyses analyses;
    private final CapacityJudge capacities;
    private final CcaFactors factors;
    private final Rules rules;
    private final Fittings fittings;
    private final Signals signals;
    private final Clock clock;

    Judge(
            RunRepository runs,
            ResultRepository results,
            SampleStore samples,
            Batteries batteries,
            Calibrations calibrations,
            Analyses analyses,
            CapacityJudge capacities,
            CcaFactors factors,
            Rules rules,
            Fittings fittings,
            Signals signals,
            Clock clock) {
        this.rules = rules;
        this.fittings = fittings;
        this.analyses = analyses;
        this.capacities = capacities;
        this.factors = factors;
        this.runs = runs;
        this.results = results;
        this.samples = samples;
        this.batteries = batteries;
        this.calibrations = calibrations;
        this.signals = signals;
        this.clock = clock;
    }

    void keepOpen(Run run) {
        link(run);
        if (run.state() != RunState.OPEN) {
            run.reopen();
            forget(run);
        }
        signal(run);
    }

    /** All that was derived from its samples. */
    void forget(Run run) {
        results.deleteById(run.id());
        capacities.forget(run);
        analyses.delete(run);
    }

    private void signal(Run run) {
        Optional.ofNullable(run.tester()).ifPresent(tester -> signals.send(tester.signal()));
    }

    void close(Run run, RunState state, long holes) {
        if (run.samplesRemovedAt() != null) {
            return;
        }
        samples.pack(run);
        Curve curve = samples.curve(run);
        link(run);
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
            grade(run, curve, battery, battery.rating(), thresholds(run));
        } else if (run.procedure() == Procedure.CHARGE && run.isCompleted() && battery != null) {
            // A live test overtakes a backlog, and with it the charge that came before.
            gradeTestsAfter(run, battery);
        } else if (run.procedure() == Procedure.CALIBRATION && run.isCompleted()) {
            // A backlog of several boots may bring a test before the calibration that preceded it.
            runs.findLoadTestsSince(requireNonNull(run.tester()), requireNonNullElse(run.channel(), 0), run.startedAt())
                    .forEach(id -> runs.lock(id).ifPresent(this::gradeAgainByItsRating));
        }
        signal(run);
    }

    /** For when the battery's record is new or has changed. */
    void reconsider(Run run) {
        if (run.state() == RunState.OPEN) {
            keepOpen(run);
        } else {
            close(run, run.state(), run.missingMessages());
        }
    }

    /** Moves or voids a closed run, and judges again whatever rested on it. */
    void change(Run run, Runnable edit) {
        Battery before = run.battery();
        edit.run();
        Battery after = run.battery();
        if (after != null && (before == null || before.id() != after.id())) {
            reconsider(run);
        }
        for (Battery battery :
                Stream.of(before, after).filter(Objects::nonNull).distinct().toList()) {
            capacities.judgeNextAgain(run, battery);
            if (run.procedure() == Procedure.CHARGE) {
                gradeTestsAfter(run, battery);
            }
        }
    }

    /** A recent charge is what tells a shorted cell from a flat battery. */
    private void gradeTestsAfter(Run charge, Battery battery) {
        runs.findLoadTestsBetween(battery, charge.startedAt(), charge.endedAt().plus(RECENT_CHARGE))
                .forEach(id -> runs.lock(id).ifPresent(this::gradeAgainByItsRating));
    }

    /** A run that is judged again keeps the thresholds that it had, k among them. */
    private Thresholds thresholds(Run run) {
        return results.findById(run.id())
                .map(Result::thresholds)
                .orElseGet(() -> rules.policy(requireNonNull(run.thresholdsVersion()))
                        .cranking()
                        .withK(factors.inForce(run.simulated()).k()));
    }

    void link(Run run) {
        String tag = run.tag();
        if (run.battery() == null && tag != null) {
            batteries.find(tag).ifPresent(run::linkTo);
        }
    }

    private void gradeAgainByItsRating(Run run) {
        results.findById(run.id())
                .filter(unused -> run.samplesRemovedAt() == null)
                .ifPresent(result -> grade(
                        run, samples.curve(run), requireNonNull(run.battery()), result.rating(), result.thresholds()));
    }

    private void grade(Run run, Curve curve, Battery battery, Rating rating, Thresholds limits) {
        Grade grade = LoadTestGrader.grade(curve, rating, circumstances(run, battery), limits);
        results.save(new Result(run.id(), grade, rating, limits, clock.instant()));
    }

    private Circumstances circumstances(Run run, Battery battery) {
        Params params = run.params();
        var instrument = new Circumstances.Instrument(
                params.positive(Params.RESISTORS).orElse(null),
                params.units(Params.EXPECTED_MA),
                params.units(Params.FULL_SCALE_MV),
                params.units(Params.FULL_SCALE_MA),
                params.flag(Params.CURRENT_MEASURED, true),
                calibrations.behind(run).voltageAt() == null);
        boolean charged = params.flag(Params.CHARGED_RECENTLY, false) || hasRecentCharge(run, battery);
        return new Circumstances(ending(run), run.reason(), run.missingMessages() > 0, charged, instrument);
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

    private boolean hasRecentCharge(Run test, Battery battery) {
        Instant since = test.startedAt().minus(RECENT_CHARGE);
        return runs.findCompletedCharges(battery, since.minus(LONGEST_CHARGE), test.startedAt()).stream()
                .anyMatch(charge -> charge.endedAt().isAfter(since));
    }
}
