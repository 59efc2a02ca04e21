package org.cellbench.service.results.loadtest;

import static java.util.Objects.requireNonNullElse;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellbench.diagnostics.cranking.Reason;
import org.cellbench.diagnostics.cranking.Thresholds;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.results.ResultJson;
import org.cellbench.service.results.ResultView;
import org.cellbench.service.results.RunView;
import org.cellbench.service.runs.Run;
import org.jspecify.annotations.Nullable;

/** A load test's result in the user's language. {@code retestDays} is when a marginal battery is due again. */
public record LoadTestView(Run run, LoadTestResult stored, int retestDays) implements ResultView {
    @Override
    public String template() {
        return "results/load-test";
    }

    @Override
    public String advice() {
        // In these cases the test was inadequate, and the battery may be fine.
        boolean unsettled = stored.verdict() == Verdict.MARGINAL
                && (stored.has(Reason.Code.LOAD_TOO_LIGHT) || stored.has(Reason.Code.NEEDS_TEMPERATURE));
        return Messages.of(
                unsettled ? "advice.unsettled" : "advice." + stored.verdict(),
                requireNonNullElse(stored.chargeHours(), 0.0),
                stored.rating().approximateAh() / 10,
                retestDays);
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
        Map<String, String> figures = new LinkedHashMap<>();
        figures.put(Messages.of("label.ccaEstimate") + ", SAE", cca());
        figures.put(
                Messages.of("loadTest.label.range"),
                stored.ccaLow() == null
                        ? Formats.NOTHING
                        : Formats.number(stored.ccaLow(), 0, "") + "–" + Formats.number(stored.ccaHigh(), 0, "A"));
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
        return new ResultJson(
                stored.verdict(),
                advice(),
                reasons(),
                stored.reasons().stream().map(Reason::code).toList(),
                ResultJson.whole(stored.ccaEstimate()),
                ResultJson.whole(stored.ccaLow()),
                ResultJson.whole(stored.ccaHigh()),
                stored.chargeHours(),
                stored.restVolts(),
                stored.loadVolts(),
                stored.loadAmps(),
                stored.secondLevelAmps(),
                stored.r0Ohms(),
                stored.tempC(),
                stored.method(),
                ResultJson.RatingJson.of(stored.rating()),
                stored.thresholds(),
                stored.judgedAt());
    }

    /** Under a very light load the top of the range says little, so only its bottom is quoted. */
    public String cca() {
        Double low = stored.ccaLow();
        Double high = stored.ccaHigh();
        Double loadAmps = stored.loadAmps();
        return low != null && high != null && loadAmps != null && high > 2 * low && low > loadAmps
                ? Messages.of("format.atLeast", Formats.number(low, 0, "A"))
                : Formats.number(stored.ccaEstimate(), 0, "A");
    }

    public @Nullable CcaGauge gauge() {
        return CcaGauge.of(stored).orElse(null);
    }
}
