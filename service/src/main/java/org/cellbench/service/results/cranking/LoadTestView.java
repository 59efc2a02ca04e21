package org.cellbench.service.results.cranking;

import java.util.List;
import java.util.Map;
import org.cellbench.diagnostics.cranking.Reason;
import org.cellbench.diagnostics.cranking.Thresholds;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.results.ResultJson;
import org.cellbench.service.results.RunView;
import org.cellbench.service.runs.Run;
import org.jspecify.annotations.Nullable;

/** A load test's result in the user's language.  */
public record LoadTestView(Run run, LoadTestResult stored, int retestDays) implements CrankingView {
    @Override
    public String template() {
        return "results/load-test";
    }

    @Override
    public List<String> reasons() {
        return stored.reasons().stream().map(this::text).toList();
    }

    private String text(Reason reason) {
        if (reason.code() == Reason.Code.NOT_12V_LEAD_ACID && stored.rating().suitsLoadTest()) {
            return Messages.of("loadTest.oldMethod.only12V");
        }
        String text = Messages.of("reason." + reason.code(), reason.values().toArray());
        boolean testerSaysWhy =
                reason.code() == Reason.Code.TESTER_REFUSED || reason.code() == Reason.Code.TESTER_FAULT;
        return testerSaysWhy && run.reason() != null ? text + " " + RunView.testerReason(run) : text;
    }

    @Override
    public String thresholds() {
        Thresholds limits =
                stored.isOfPresentMethod() ? stored.thresholds().forBattery(stored.rating()) : stored.thresholds();
        return Messages.of(
                "loadTest.thresholds",
                run.thresholdsVersion(),
                Formats.percent(limits.goodShare(), 0),
                Formats.percent(limits.replaceShare(), 0),
                Formats.amount(limits.testableVolts(), "V"),
                Formats.amount(limits.chargedVolts(), "V"),
                limits.k());
    }

    @Override
    public Map<String, String> figures() {
        Map<String, String> figures = estimateFigures();
        figures.put(Messages.of("label.atRest"), Formats.number(stored.restVolts(), 2, "V"));
        figures.put(Messages.of("loadTest.label.volts15s"), Formats.number(stored.loadVolts(), 2, "V"));
        figures.put(Messages.of("loadTest.label.load"), Formats.number(stored.loadAmps(), 0, "A"));
        figures.put(Messages.of("loadTest.label.r0"), Formats.scaled(stored.r0Ohms(), 1000, 1, "mΩ"));
        figures.put(Messages.of("label.temperature"), Formats.temperature(stored.tempC()));
        return figures;
    }

    /** It warns if an earlier method found the battery weak, which the present method might not. */
    @Override
    public @Nullable String warning() {
        boolean foundWeak = stored.has(Reason.Code.BEST_CASE_TOO_LOW) || stored.has(Reason.Code.ESTIMATE_UNDER_GOOD);
        return foundWeak && !stored.isOfPresentMethod() ? Messages.of("loadTest.oldMethod.lowCca") : null;
    }

    @Override
    public String disclaimer() {
        return Messages.of("loadTest.report.caveat");
    }

    @Override
    public ResultJson crankingJson() {
        return json(null, stored.secondLevelAmps(), stored.r0Ohms());
    }
}
