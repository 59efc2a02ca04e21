package org.cellbench.service.typed;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.util.List;
import java.util.UUID;
import org.cellbench.protocol.Secret;
import org.cellbench.service.audit.AuditAction;
import org.cellbench.service.audit.AuditLog;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.batteries.BatteryInput;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.results.RunGrader;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.TypedRun;
import org.cellbench.service.runs.TypedRuns;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Stores and grades the results that are typed one at a time. */
@Service
@Transactional
public class TypedResults {
    private final Batteries batteries;
    private final TypedRuns typedRuns;
    private final RunGrader grader;
    private final AuditLog audit;
    private final Clock clock;

    TypedResults(Batteries batteries, TypedRuns typedRuns, RunGrader grader, AuditLog audit, Clock clock) {
        this.batteries = batteries;
        this.typedRuns = typedRuns;
        this.grader = grader;
        this.audit = audit;
        this.clock = clock;
    }

    /** Returns the run's id. A form that is sent again with the same {@code formId} and the same figures adds nothing. */
    public long enter(String tag, TypedInput input, @Nullable String formId) {
        Battery battery = batteries.require(tag);
        String key = formId == null || formId.isEmpty()
                ? UUID.randomUUID().toString()
                : Secret.hash(formId + "/" + battery.id() + input);
        TypedRun run = InputCheck.require(check -> new TypedCheck(input, battery.rating(), check)
                .checked(key, battery.site().zone(), clock.instant(), null, false));
        for (Run added : grader.addTyped(List.of(new TypedRuns.OfBattery(battery.id(), run)), null)) {
            audit.record(
                    AuditAction.ADDED,
                    added.auditTarget(),
                    (battery.tag() + ": " + run.procedure().wireName() + "; " + AuditLog.describe(run.readings()))
                            .replaceFirst("; $", ""));
        }
        return requireNonNull(typedRuns.findByKeys(List.of(key)).get(key));
    }

    /** Registers the battery only if its result is accepted too. */
    long enterForNew(BatteryInput battery, TypedInput input, @Nullable String formId) {
        return enter(batteries.register(battery, false).tag(), input, formId);
    }
}
