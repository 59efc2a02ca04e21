package org.cellbench.cli.simulate;

import java.util.Locale;
import java.util.stream.Collectors;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;
import org.cellbench.diagnostics.cranking.CcaEstimate;
import org.cellbench.diagnostics.cranking.CcaStandard;
import org.cellbench.diagnostics.cranking.Circumstances;
import org.cellbench.diagnostics.cranking.Grade;
import org.cellbench.diagnostics.cranking.LoadTestGrader;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.cranking.Thresholds;
import org.cellbench.diagnostics.segments.Throughput;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.UpMessage;
import org.cellbench.service.messages.Messages;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Recording;
import org.jspecify.annotations.Nullable;

/** Prints how a simulated run went. */
final class Summary {

    private Summary() {}

    /** The code, and what the pages would say of it. */
    static String words(String kind, @Nullable String code) {
        return code + ". " + Messages.of(kind + "." + code);
    }

    static void print(Recording run) {
        UpMessage.End end = run.end();
        Procedure procedure = run.start().procedure();
        System.out.printf(
                "Simulated %s: %s%s%n",
                procedure.wireName().replace('_', ' '),
                end.outcome().wireName(),
                end.reason() == null ? "" : ", " + words("testerReason", end.reason()));
        if (procedure != Procedure.CHARGE && procedure != Procedure.CAPACITY_TEST) {
            return;
        }
        for (String phase : run.phases()) {
            Curve curve = run.curve(phase);
            Sample last = curve.samples().get(curve.samples().size() - 1);
            System.out.printf(
                    Locale.ROOT,
                    "  %-16s %7.1f min, ending at %6.3f V and %7.3f A%n",
                    phase,
                    curve.durationS() / 60,
                    last.volts(),
                    last.amps());
        }
        Throughput passed = Throughput.of(run.curve());
        System.out.printf(
                Locale.ROOT,
                "%.3f Ah and %.2f Wh, in %d samples%n",
                passed.chargedAh() + passed.dischargedAh(),
                passed.chargedWh() + passed.dischargedWh(),
                run.curve().samples().size());
    }

    static void printVerdict(Recording run, BatterySpec battery) {
        UpMessage.End end = run.end();
        Grade grade = LoadTestGrader.grade(
                run.curve(),
                new Rating(
                        battery.chemistry(),
                        battery.cells(),
                        battery.ratedAh(),
                        (int) battery.ratedCca(),
                        CcaStandard.SAE),
                new Circumstances(
                        Circumstances.Ending.valueOf(end.outcome().name()),
                        end.reason(),
                        false,
                        run.start().params().flag(Params.CHARGED_RECENTLY, false),
                        Circumstances.Instrument.UNKNOWN),
                Thresholds.DEFAULT);
        System.out.printf(
                "Verdict: %s (%s)%n",
                grade.verdict(),
                grade.reasons().stream()
                        .map(reason ->
                                reason.code().name().toLowerCase(Locale.ROOT).replace('_', ' '))
                        .collect(Collectors.joining("; ")));
        CcaEstimate cca = grade.cca();
        if (cca != null) {
            System.out.printf(
                    Locale.ROOT,
                    "CCA estimate: %.0f A, between %.0f and %.0f; rated %.0f%n",
                    cca.estimate(),
                    cca.low(),
                    cca.high(),
                    battery.ratedCca());
        }
    }
}
