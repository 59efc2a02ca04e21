package org.cellbench.service.runs;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Locale;
import org.cellbench.diagnostics.cranking.Reason;
import org.cellbench.service.answers.CapacityJson;
import org.jspecify.annotations.Nullable;
import org.springframework.context.MessageSource;
import org.springframework.stereotype.Component;

/** Puts results into words, from the message bundle. */
@Component
class ResultWords {
    private final MessageSource messages;

    ResultWords(MessageSource messages) {
        this.messages = messages;
    }

    RunView view(Run run, @Nullable Result result, @Nullable CapacityResult capacity) {
        if (result == null) {
            return new RunView(
                    run,
                    null,
                    null,
                    List.of(),
                    testerReason(run),
                    capacity == null ? null : CapacityJson.of(capacity.capacity()));
        }
        String advice = text(
                "advice." + result.verdict(),
                requireNonNullElse(result.chargeHours(), 0.0),
                result.rating().ratedAh() / 10);
        return new RunView(
                run,
                result,
                advice,
                result.reasons().stream().map(reason -> words(reason, run)).toList(),
                testerReason(run),
                null);
    }

    private String words(Reason reason, Run run) {
        String words = text("reason." + reason.code(), reason.values().toArray());
        boolean testerSaysWhy =
                reason.code() == Reason.Code.TESTER_REFUSED || reason.code() == Reason.Code.TESTER_FAULT;
        return testerSaysWhy && run.reason() != null ? words + " " + testerReason(run) : words;
    }

    /** Another make of tester may give any reason; that is shown as it came. */
    private @Nullable String testerReason(Run run) {
        String code = run.reason();
        return code == null
                ? null
                : requireNonNullElse(messages.getMessage("testerReason." + code, null, null, Locale.ENGLISH), code);
    }

    private String text(String key, Object... values) {
        return messages.getMessage(key, values, Locale.ENGLISH);
    }
}
