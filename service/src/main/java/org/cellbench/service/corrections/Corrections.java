package org.cellbench.service.corrections;

import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.util.Objects;
import org.cellbench.protocol.Limits;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.assets.Assets;
import org.cellbench.service.audit.AuditAction;
import org.cellbench.service.audit.AuditLog;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.batteries.ScannedTags;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.results.Result;
import org.cellbench.service.results.ResultRepository;
import org.cellbench.service.results.RunGrader;
import org.cellbench.service.results.RunViews;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.runs.ImportSource;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunContext;
import org.cellbench.service.runs.RunRepository;
import org.cellbench.service.runs.RunState;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Corrects runs, and logs each correction. No correction changes a sample. */
@Service
@Transactional
class Corrections {
    private static final int REASON_CHARS = 200;

    private final RunRepository runs;
    private final Batteries batteries;
    private final RunGrader grader;
    private final CorrectionLog correctionLog;
    private final AuditLog audit;
    private final Clock clock;
    private final Assets assets;
    private final ResultRepository results;

    Corrections(
            RunRepository runs,
            Batteries batteries,
            RunGrader grader,
            CorrectionLog correctionLog,
            AuditLog audit,
            Clock clock,
            Assets assets,
            ResultRepository results) {
        this.results = results;
        this.assets = assets;
        this.audit = audit;
        this.runs = runs;
        this.batteries = batteries;
        this.grader = grader;
        this.correctionLog = correctionLog;
        this.clock = clock;
    }

    /** Assigns a battery to a run that has an invalid tag or none, as after a start from the tester's buttons. */
    void name(long id, @Nullable String tag) {
        Battery battery = battery(tag);
        Run run = RunViews.requireSamples(runs.lockOrRefuse(id));
        if ((run.tag() != null && run.tagFlaw() == null) || run.procedure() == null) {
            throw RefusedException.conflict("run.error.hasBattery");
        }
        logCorrection(run, Correction.Kind.NAMED, run.tag(), battery.tag(), null);
        grader.correct(run, () -> run.linkTo(battery));
    }

    /** The run is graded again by the other battery's rating, with the thresholds that it had. */
    public void move(long id, @Nullable String tag, @Nullable String reason) {
        Battery battery = battery(tag);
        Run run = RunViews.requireSamples(lockFinished(id));
        Battery before = run.battery();
        if (before != null && before.id() == battery.id()) {
            throw RefusedException.conflict("run.error.sameBattery");
        }
        ImportSource source = run.source();
        if (source != null
                && !runs.findImported(battery, run.key(), source.fileDigest()).isEmpty()) {
            throw RefusedException.conflict("run.error.duplicateLog", battery.tag());
        }
        String why = InputCheck.require(check -> check.optionalLine("reason", "input.reason", reason, REASON_CHARS));
        logCorrection(run, Correction.Kind.MOVED, run.tag(), battery.tag(), why);
        grader.correct(run, () -> run.moveTo(battery));
    }

    public void markVoid(long id, @Nullable String reason) {
        String why = InputCheck.require(check -> check.line("reason", "input.reason", reason, REASON_CHARS));
        setVoided(lockFinished(id), true, why);
    }

    void restore(long id) {
        setVoided(lockFinished(id), false, null);
    }

    void changePaperwork(long id, @Nullable String asset, @Nullable String workOrder) {
        Run run = runs.lockOrRefuse(id);
        InputCheck check = new InputCheck();
        String assetName = Assets.checkedName(asset, check);
        String order = RunContext.checkedWorkOrder(workOrder, check);
        check.refuseIfAny();
        RunContext was = run.context();
        if (!Objects.equals(assetName, was.assetName()) || !Objects.equals(order, was.workOrder())) {
            run.setContext(new RunContext(assets.findOrAdd(assetName), order, was.chargeProfile()));
            logCorrection(
                    run, Correction.Kind.PAPERWORK, was.summary(), run.context().summary(), null);
        }
    }

    private void setVoided(Run run, boolean voided, @Nullable String reason) {
        if (run.voided() != voided) {
            logCorrection(run, voided ? Correction.Kind.VOIDED : Correction.Kind.RESTORED, null, null, reason);
            grader.correct(run, () -> run.markVoided(voided));
        }
    }

    private Battery battery(@Nullable String tag) {
        String text = InputCheck.require(check -> check.line(
                "battery", "battery.input.tag", tag == null ? null : ScannedTags.tagIn(tag), Limits.TAG_BYTES));
        return batteries.require(text);
    }

    private Run lockFinished(long id) {
        Run run = runs.lockOrRefuse(id);
        if (run.state() == RunState.OPEN) {
            throw RefusedException.conflict("run.error.stopFirst");
        } else if (run.procedure() == null || run.procedure() == Procedure.CALIBRATION) {
            throw RefusedException.conflict("run.error.noBattery");
        }
        return run;
    }

    private void logCorrection(
            Run run, Correction.Kind kind, @Nullable String was, @Nullable String became, @Nullable String reason) {
        String verdict = kind == Correction.Kind.MOVED
                ? results.findById(run.id()).map(Result::verdictName).orElse(null)
                : null;
        correctionLog.add(
                new Correction(
                        run.id(),
                        kind,
                        was,
                        became,
                        verdict,
                        reason,
                        Caller.current().name(),
                        clock.instant()),
                run.battery());
        audit.record(
                switch (kind) {
                    case MOVED -> AuditAction.MOVED;
                    case VOIDED -> AuditAction.VOIDED;
                    case RESTORED -> AuditAction.RESTORED;
                    case NAMED, PAPERWORK -> AuditAction.CHANGED;
                },
                run.auditTarget(),
                (became == null
                                ? requireNonNullElse(run.tag(), Formats.NOTHING)
                                : requireNonNullElse(was, Formats.NOTHING) + " → " + became)
                        + (reason == null ? "" : ": " + reason));
    }
}
