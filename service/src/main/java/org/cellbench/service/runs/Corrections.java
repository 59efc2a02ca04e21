package org.cellbench.service.runs;

import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import org.cellbench.protocol.Limits;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.audit.Action;
import org.cellbench.service.audit.Audit;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.batteries.Scanned;
import org.cellbench.service.support.Formats;
import org.cellbench.service.support.InputCheck;
import org.cellbench.service.support.RefusedException;
import org.cellbench.service.testers.Paperwork;
import org.cellbench.service.words.Words;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Puts a run right, and leaves a trace. No correction touches a sample. */
@Service
@Transactional
public class Corrections {
    private static final int REASON_CHARS = 200;

    private final RunRepository runs;
    private final Runs views;
    private final Batteries batteries;
    private final Judge judge;
    private final RunTrace trace;
    private final Audit audit;
    private final Clock clock;

    Corrections(
            RunRepository runs,
            Runs views,
            Batteries batteries,
            Judge judge,
            RunTrace trace,
            Audit audit,
            Clock clock) {
        this.audit = audit;
        this.runs = runs;
        this.views = views;
        this.batteries = batteries;
        this.judge = judge;
        this.trace = trace;
        this.clock = clock;
    }

    /** For a run that was started with the tester's buttons, and so names no battery, or whose tag no battery can have. */
    void name(long id, @Nullable String tag, String user) {
        Battery battery = battery(tag);
        Run run = Runs.requireSamples(runs.lockOrRefuse(id));
        if ((run.tag() != null && run.tagFlaw() == null) || run.procedure() == null) {
            throw RefusedException.conflict(Words.of("runs.onlyRunThatWas"));
        }
        note(run, RunChange.Kind.NAMED, run.tag(), battery.tag(), null, user);
        judge.change(run, () -> run.linkTo(battery));
    }

    /** It is judged again by the other battery's rating, and by the thresholds that it had. */
    public void move(long id, @Nullable String tag, @Nullable String reason, String user) {
        Battery battery = battery(tag);
        Run run = Runs.requireSamples(lockFinished(id));
        Battery before = run.battery();
        if (before != null && before.id() == battery.id()) {
            throw RefusedException.conflict(Words.of("runs.runIsAlreadyThatBattery"));
        }
        Source source = run.source();
        if (source != null
                && !runs.findImported(battery, run.key(), source.fileDigest()).isEmpty()) {
            throw RefusedException.conflict(Words.of("runs.batteryHasThisLog", battery.tag()));
        }
        InputCheck check = new InputCheck();
        String why = check.optionalLine("reason", Words.of("common.reason"), reason, REASON_CHARS);
        check.refuseIfAny();
        note(run, RunChange.Kind.MOVED, run.tag(), battery.tag(), why, user);
        judge.change(run, () -> run.moveTo(battery));
    }

    public void markVoid(long id, @Nullable String reason, String user) {
        InputCheck check = new InputCheck();
        String why = check.line("reason", Words.of("common.reason"), reason, REASON_CHARS);
        check.refuseIfAny();
        setVoided(lockFinished(id), true, why, user);
    }

    void restore(long id, String user) {
        setVoided(lockFinished(id), false, null, user);
    }

    void changePaperwork(long id, @Nullable String asset, @Nullable String workOrder, String user) {
        Run run = runs.lockOrRefuse(id);
        InputCheck check = new InputCheck();
        Paperwork wanted = Paperwork.checked(asset, workOrder, check)
                .withProfile(run.paperwork().chargeProfile());
        check.refuseIfAny();
        if (!wanted.equals(run.paperwork())) {
            note(run, RunChange.Kind.PAPERWORK, run.paperwork().summary(), wanted.summary(), null, user);
            run.file(wanted);
        }
    }

    private void setVoided(Run run, boolean voided, @Nullable String reason, String user) {
        if (run.voided() != voided) {
            note(run, voided ? RunChange.Kind.VOIDED : RunChange.Kind.RESTORED, null, null, reason, user);
            judge.change(run, () -> run.markVoided(voided));
        }
    }

    private Battery battery(@Nullable String tag) {
        InputCheck check = new InputCheck();
        String text = check.line(
                "battery", Words.of("common.batteryTag"), tag == null ? null : Scanned.tagIn(tag), Limits.TAG_BYTES);
        check.refuseIfAny();
        return batteries.require(text);
    }

    private Run lockFinished(long id) {
        Run run = runs.lockOrRefuse(id);
        if (run.state() == RunState.OPEN) {
            throw RefusedException.conflict(Words.of("runs.runIsNotOver"));
        } else if (run.procedure() == null || run.procedure() == Procedure.CALIBRATION) {
            throw RefusedException.conflict(Words.of("runs.onlyRunOfBattery"));
        }
        return run;
    }

    private void note(
            Run run,
            RunChange.Kind kind,
            @Nullable String was,
            @Nullable String became,
            @Nullable String reason,
            String user) {
        String verdict = kind == RunChange.Kind.MOVED ? views.require(run.id()).verdictName() : null;
        trace.add(new RunChange(run.id(), kind, was, became, verdict, reason, user, clock.instant()), run.battery());
        audit.note(
                switch (kind) {
                    case MOVED -> Action.MOVED;
                    case VOIDED -> Action.VOIDED;
                    case RESTORED -> Action.RESTORED;
                    case NAMED, PAPERWORK -> Action.CHANGED;
                },
                run.audited(),
                (became == null
                                ? requireNonNullElse(run.tag(), Formats.NOTHING)
                                : requireNonNullElse(was, Formats.NOTHING) + " → " + became)
                        + (reason == null ? "" : ": " + reason));
    }
}
