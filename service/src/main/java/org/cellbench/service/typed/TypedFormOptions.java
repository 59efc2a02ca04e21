package org.cellbench.service.typed;

import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.cellbench.diagnostics.cranking.CcaStandard;
import org.cellbench.diagnostics.cranking.InstrumentVerdicts;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.runs.TypedRuns;
import org.jspecify.annotations.Nullable;

/**
 * What a form for typed results offers. It starts from the user's last result, since the next is mostly like it.
 *
 * @param formId tells a form that is sent twice from a second result
 * @param last the user's last typed result, if it was a recent one
 */
public record TypedFormOptions(String formId, TypedRuns.@Nullable Habit last, List<String> instruments) {

    /** {@code latest} is newest first. */
    public static TypedFormOptions of(List<TypedRuns.Habit> latest) {
        return new TypedFormOptions(
                UUID.randomUUID().toString(),
                latest.stream()
                        .filter(each -> Caller.current().name().equals(each.startedBy()))
                        .findFirst()
                        .orElse(null),
                latest.stream()
                        .flatMap(each -> Stream.ofNullable(each.instrument()))
                        .distinct()
                        .toList());
    }

    public Procedure procedure() {
        return last == null ? Procedure.CONDUCTANCE_TEST : last.procedure();
    }

    public List<Procedure> procedures() {
        return TypedInput.PROCEDURES;
    }

    public List<Verdict> verdicts() {
        return InstrumentVerdicts.ALL;
    }

    public List<CcaStandard> standards() {
        return List.of(CcaStandard.values());
    }
}
