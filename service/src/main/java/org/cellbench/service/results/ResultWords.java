package org.cellbench.service.results;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.cellbench.diagnostics.cranking.Reason;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.results.capacity.CapacityResult;
import org.cellbench.service.results.loadtest.LoadTestResult;
import org.cellbench.service.rules.Rules;
import org.cellbench.service.runs.Run;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Puts results into words, from the message bundle. */
@Component
class ResultWords {
    private final Rules rules;

    ResultWords(Rules rules) {
        this.rules = rules;
    }

    RunView view(Run run, @Nullable LoadTestResult result, @Nullable CapacityResult capacity) {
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
        String advice = Messages.of(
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
    private static boolean isUnsettled(LoadTestResult result) {
        return result.verdict() == Verdict.MARGINAL
                && (result.has(Reason.Code.LOAD_TOO_LIGHT) || result.has(Reason.Code.NEEDS_TEMPERATURE));
    }

    private String words(Reason reason, LoadTestResult result, Run run) {
        if (reason.code() == Reason.Code.NOT_12V_LEAD_ACID && result.rating().suitsLoadTest()) {
            return Messages.of("runs.earlierMethodOnly12V");
        }
        String words = Messages.of("reason." + reason.code(), reason.values().toArray());
        boolean testerSaysWhy =
                reason.code() == Reason.Code.TESTER_REFUSED || reason.code() == Reason.Code.TESTER_FAULT;
        return testerSaysWhy && run.reason() != null ? words + " " + testerReason(run) : words;
    }

    /** Another make of tester may give any reason; that is shown as it came. */
    private @Nullable String testerReason(Run run) {
        String code = run.reason();
        return code == null ? null : Messages.find("testerReason." + code).orElse(code);
    }
}
