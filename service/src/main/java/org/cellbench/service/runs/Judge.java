package org.cellbench.service.runs;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.cranking.Circumstances;
import org.cellbench.diagnostics.cranking.Circumstances.Ending;
import org.cellbench.diagnostics.cranking.Grade;
import org.cellbench.diagnostics.cranking.LoadTestGrader;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.cranking.Thresholds;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.support.RefusedException;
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
    private final Signals signals;
    private final Clock clock;

    Judge(
            RunRepository runs,
            ResultRepository results,
            SampleStore samples,
            Batteries batteries,
            Calibrations calibrations,
            Signals signals,
            Clock clock) {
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
            results.deleteById(run.id());
        }
        signals.send(run.tester().signal());
    }

    void close(Run run, RunState state, long holes) {
        Curve curve = samples.curve(run);
        run.close(state, holes, curve);
        link(run);
        if (run.procedure() == Procedure.LOAD_TEST) {
            Optional.ofNullable(run.battery()).ifPresent(battery -> grade(run, curve, battery, battery.rating()));
        } else if (run.procedure() == Procedure.CALIBRATION && run.isCompleted()) {
            // A backlog of several boots may bring a test before the calibration that preceded it.
            runs.findLoadTestsSince(run.tester(), requireNonNullElse(run.channel(), 0), run.startedAt())
                    .forEach(id -> runs.lock(id).ifPresent(this::gradeAgainByItsRating));
        }
        signals.send(run.tester().signal());
    }

    /** For when the battery's record is new or has changed. */
    void reconsider(Run run) {
        if (run.state() == RunState.OPEN) {
            keepOpen(run);
        } else {
            close(run, run.state(), run.missingMessages());
        }
    }

    /** For a run that was started with the tester's buttons, and so names no battery. */
    void assign(Run run, String tag) {
        if (run.tag() != null || run.procedure() == null) {
            throw RefusedException.conflict("Only a run that was started with no battery can be given one.");
        }
        run.linkTo(batteries.require(tag));
        reconsider(run);
    }

    private void link(Run run) {
        String tag = run.tag();
        if (run.battery() == null && tag != null) {
            batteries.find(tag).ifPresent(run::linkTo);
        }
    }

    private void gradeAgainByItsRating(Run run) {
        results.findById(run.id())
                .ifPresent(result -> grade(run, samples.curve(run), requireNonNull(run.battery()), result.rating()));
    }

    private void grade(Run run, Curve curve, Battery battery, Rating rating) {
        Grade grade = LoadTestGrader.grade(curve, rating, circumstances(run, battery), Thresholds.DEFAULT);
        results.save(new Result(run.id(), grade, rating, Thresholds.DEFAULT, clock.instant()));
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
                .anyMatch(charge -> charge.startedAt()
                        .plusSeconds(Math.round(requireNonNullElse(charge.durationS(), 0.0)))
                        .isAfter(since));
    }
}
