package org.cellbench.service.results;

import static java.util.Objects.requireNonNull;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.cellbench.diagnostics.capacity.CapacityVerdict;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.protocol.Outcome;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.database.ColumnReader;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.results.loadtest.LoadTestResult;
import org.cellbench.service.runs.PulseFit;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunState;
import org.cellbench.service.runs.Totals;
import org.cellbench.service.runviews.RunList;
import org.jspecify.annotations.Nullable;

/** What came of a run, in a few words. */
public record RunSummary(
        @Nullable Procedure procedure,
        RunState state,
        @Nullable Outcome outcome,
        boolean voided,
        boolean tagged,
        boolean referenceCurve,
        @Nullable Verdict verdict,
        @Nullable CapacityVerdict capacityVerdict,
        @Nullable Double capacityShare,
        @Nullable Double measuredAh,
        @Nullable Double pulseOhms,
        @Nullable Double dischargedAh,
        @Nullable Double chargedAh) {

    public static final String SELECT = """
            r.procedure, r.state, r.outcome, r.voided, r.tag IS NOT NULL, r.reference_curve, x.verdict, c.verdict, c.share,
            (c.content ->> 'measuredAh')::float8, r.pulse_r0_ohms, r.discharged_ah, r.charged_ah""";

    /** Less than this is a sensor's offset. */
    private static final double LEAST_SHOWN_AH = 0.005;

    public static RunSummary read(ColumnReader row) throws SQLException {
        return new RunSummary(
                row.code(Procedure.class),
                requireNonNull(row.code(RunState.class)),
                row.code(Outcome.class),
                row.flag(),
                row.flag(),
                row.flag(),
                row.code(Verdict.class),
                row.code(CapacityVerdict.class),
                row.number(),
                row.number(),
                row.number(),
                row.number(),
                row.number());
    }

    static RunSummary of(RunView view) {
        Run run = view.run();
        Optional<CapacityJson> capacity = Optional.ofNullable(view.capacity());
        Optional<Totals> totals = Optional.ofNullable(run.totals());
        return new RunSummary(
                run.procedure(),
                run.state(),
                run.outcome(),
                run.voided(),
                run.tag() != null,
                run.referenceCurve(),
                Optional.ofNullable(view.result()).map(LoadTestResult::verdict).orElse(null),
                capacity.map(CapacityJson::verdict).orElse(null),
                capacity.map(CapacityJson::share).orElse(null),
                capacity.map(CapacityJson::measuredAh).orElse(null),
                Optional.ofNullable(run.pulseFit()).map(PulseFit::r0Ohms).orElse(null),
                totals.map(Totals::dischargedAh).orElse(null),
                totals.map(Totals::chargedAh).orElse(null));
    }

    public Cell cell() {
        if (voided) {
            return Cell.badge("unknown", Messages.of("common.void"));
        } else if (verdict != null) {
            return Cell.coded("verdict", "tone", verdict);
        } else if (capacityVerdict != null) {
            return (capacityShare == null
                            ? Cell.text(Messages.of("runs.atLeast", Formats.significant(measuredAh, "Ah")))
                            : RunList.capacity(capacityVerdict, capacityShare))
                    .noted(referenceCurve ? Messages.of("runs.reference") : null);
        } else if (state == RunState.OPEN) {
            return Cell.text(Messages.of("runs.inProgress"));
        } else if (procedure == Procedure.LOAD_TEST) {
            return Cell.text(tagged ? Messages.of("runs.batteryNotRegistered") : Messages.of("runs.noBatteryNamed"));
        }
        return Cell.text(ending());
    }

    private String ending() {
        List<String> parts = new ArrayList<>(List.of(
                state == RunState.INTERRUPTED
                        ? Messages.of("runs.interruptedText")
                        : Messages.of("outcome." + outcome)));
        if (pulseOhms != null) {
            parts.add("R0 " + Formats.thousandths(pulseOhms * 1e6, "mΩ"));
        } else if (procedure != Procedure.CALIBRATION) {
            if (requireNonNull(dischargedAh) >= LEAST_SHOWN_AH) {
                parts.add(Messages.of("runs.out", Formats.number(dischargedAh, 2, "Ah")));
            }
            if (requireNonNull(chargedAh) >= LEAST_SHOWN_AH) {
                parts.add(Messages.of("runs.in", Formats.number(chargedAh, 2, "Ah")));
            }
        }
        return String.join(" · ", parts);
    }
}
