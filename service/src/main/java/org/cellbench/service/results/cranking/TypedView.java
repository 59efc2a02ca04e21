package org.cellbench.service.results.cranking;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellbench.diagnostics.cranking.Thresholds;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.results.ResultJson;
import org.cellbench.service.results.TypedFigures;
import org.cellbench.service.runs.Run;
import org.jspecify.annotations.Nullable;

/** A typed test's result in the user's language. */
public record TypedView(Run run, TypedResult stored, int retestDays) implements CrankingView {

    @Override
    public String template() {
        return "results/typed";
    }

    public boolean byConductance() {
        return run.procedure() == Procedure.CONDUCTANCE_TEST;
    }

    /** The usual advice quotes figures, which the instrument's word alone does not bear out. */
    @Override
    public String advice() {
        boolean lacksFigures = stored.verdict() == Verdict.REPLACE
                ? stored.ownVerdict() != Verdict.REPLACE || stored.ccaEstimate() == null
                : stored.chargeHours() == null;
        return Messages.find("plainAdvice." + stored.verdict())
                .filter(unused -> lacksFigures)
                .orElseGet(CrankingView.super::advice);
    }

    @Override
    public List<String> reasons() {
        return stored.reasons().stream()
                .map(reason -> Messages.find(
                                "typedReason." + reason.code(), reason.values().toArray())
                        .orElseGet(() -> Messages.of(
                                "reason." + reason.code(), reason.values().toArray())))
                .toList();
    }

    /** It says so if the instrument's verdict differs from Cellbench's. */
    @Override
    public @Nullable String warning() {
        Verdict instruments = run.readings().instrumentVerdict();
        return instruments == null || instruments == stored.ownVerdict()
                ? null
                : Messages.of(
                        "typed.verdictsDiffer",
                        Messages.of("verdict." + instruments),
                        Messages.of("verdict." + stored.ownVerdict()));
    }

    @Override
    public String thresholds() {
        Thresholds limits = stored.thresholds().forBattery(stored.rating());
        return Messages.of(
                byConductance() ? "typed.thresholds" : "loadTest.thresholds",
                run.thresholdsVersion(),
                Formats.percent(limits.goodShare(), 0),
                Formats.percent(limits.replaceShare(), 0),
                Formats.amount(limits.testableVolts(), "V"),
                Formats.amount(limits.chargedVolts(), "V"),
                limits.k());
    }

    @Override
    public Map<String, String> figures() {
        Map<String, String> figures = byConductance() ? new LinkedHashMap<>() : estimateFigures();
        figures.putAll(TypedFigures.of(requireNonNull(run.procedure()), run.readings()));
        return figures;
    }

    @Override
    public String disclaimer() {
        return Messages.of(byConductance() ? "typed.conductance.caveat" : "loadTest.report.caveat");
    }

    @Override
    public ResultJson crankingJson() {
        return json(run.readings().instrumentVerdict(), null, null);
    }
}
