package org.cellbench.service.runs;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.cellbench.diagnostics.cranking.Reason;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.service.answers.CapacityJson;
import org.cellbench.service.rules.Rules;
import org.cellbench.service.words.Words;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Puts results into words, from the message bundle. */
@Component
class ResultWords {
    private final Rules rules;

    ResultWords(Rules rules) {
        this.rules = rules;
    }

    RunView view(Run run, @Nullable Result result, @Nullable CapacityResult capacity) {
        if (result == null) {
            return new RunView(
                    run,
                    null,
                    null,
                    List.of(),
                    testerReason(run),
                    capacity == null ? null : CapacityJson.of(capacity.capacity()),
                    capacity == null ? null : capacity.rating());
        }
        String advice = Words.of(
                isUnsettled(result) ? "advice.unsettled" : "advice." + result.verdict(),
                requireNonNullElse(result.chargeHours(), 0.0),
                result.rating().approximateAh() / 10,
                rules.policy(requireNonNull(run.thresholdsVersion())).retest().earlyDays());
        return new RunView(
                run,
                result,
                advice,
                result.reasons().stream()
                        .map(reason -> words(reason, result, run))
                        .toList(),
                testerReason(run),
                null,
                result.rating());
    }

    /** It is the test that fell short, and perhaps not the battery. */
    private static boolean isUnsettled(Result result) {
        return result.verdict() == Verdict.MARGINAL
                && (result.has(Reason.Code.LOAD_TOO_LIGHT) || result.has(Reason.Code.NEEDS_TEMPERATURE));
    }

    private String words(Reason reason, Result result, Run run) {
        if (reason.code() == Reason.Code.NOT_12V_LEAD_ACID && result.rating().suitsLoadTest()) {
            return Words.of("runs.earlierMethodOnly12V");
        }
        String words = Words.of("reason." + reason.code(), reason.values().toArray());
        boolean testerSaysWhy =
                reason.code() == Reason.Code.TESTER_REFUSED || reason.code() == Reason.Code.TESTER_FAULT;
        return testerSaysWhy && run.reason() != null ? words + " " + testerReason(run) : words;
    }

    /** Another make of tester may give any reason; that is shown as it came. */
    private @Nullable String testerReason(Run run) {
        String code = run.reason();
        return code == null ? null : Words.find("testerReason." + code).orElse(code);
    }
}
