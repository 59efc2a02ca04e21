package org.cellbench.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.cranking.CcaEstimate;
import org.cellbench.diagnostics.cranking.CcaStandard;
import org.cellbench.diagnostics.cranking.Circumstances;
import org.cellbench.diagnostics.cranking.Grade;
import org.cellbench.diagnostics.cranking.LoadTestGrader;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.cranking.Thresholds;
import org.cellbench.diagnostics.logs.Bdf;
import org.cellbench.protocol.UpMessage;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Condition;
import org.cellbench.simulator.SimulatedLoadTest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "load-test",
        description = "Simulate the 15 s load test, write its curve as BDF, and print the verdict.")
final class SimulateLoadTestCommand implements Callable<Integer> {
    @Option(names = "--chemistry", paramLabel = "NAME", description = "flooded, efb, agm or gel.")
    String chemistry = "flooded";

    @Option(names = "--cells", paramLabel = "N", description = "The tester refuses any but 6.")
    int cells = 6;

    @Option(names = "--ah", paramLabel = "AH", description = "The rated capacity.")
    double ratedAh = 60;

    @Option(names = "--cca", paramLabel = "A", description = "The rated CCA, SAE (what is usual for the capacity).")
    @Nullable
    Integer ratedCca;

    @Option(
            names = "--condition",
            paramLabel = "NAME",
            description = "healthy, aged, flat, shorted-cell or loose-clamp.")
    String condition = "healthy";

    @Option(names = "--soc", paramLabel = "SHARE", description = "The state of charge, 0 to 1 (the condition's own).")
    @Nullable
    Double stateOfCharge;

    @Option(names = "--temp", paramLabel = "C", description = "In degrees Celsius.")
    double tempC = 25;

    @Option(names = "--charged", description = "Judge it as charged in the last 48 hours.")
    boolean charged;

    @Option(names = "--seed", paramLabel = "N", description = "Fixes the noise.")
    long seed = 1;

    @Option(names = "--out", paramLabel = "FILE", required = true, description = "The BDF file to write.")
    Path out;

    @Override
    public Integer call() throws IOException {
        BatterySpec battery = battery();
        SimulatedLoadTest test;
        try {
            test = SimulatedLoadTest.run(battery, "simulated", charged, Instant.now(), seed);
        } catch (IllegalArgumentException e) {
            throw new IOException(e.getMessage(), e);
        }
        try (Writer writer = Files.newBufferedWriter(out)) {
            Bdf.write(test.curve(), true, writer);
        }
        UpMessage.End end = test.end();
        Grade grade = LoadTestGrader.grade(
                test.curve(),
                new Rating(battery.chemistry(), cells, ratedAh, (int) battery.ratedCca(), CcaStandard.SAE),
                new Circumstances(
                        Circumstances.Ending.valueOf(end.outcome().name()),
                        end.reason(),
                        false,
                        charged,
                        Circumstances.Instrument.UNKNOWN),
                Thresholds.DEFAULT);
        System.out.printf(
                "Simulated load test: %s%s%nVerdict: %s (%s)%n",
                end.outcome().wireName(),
                end.reason() == null ? "" : ", " + end.reason(),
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
        return 0;
    }

    private BatterySpec battery() throws IOException {
        Chemistry leadAcid = Chemistry.fromCode(chemistry)
                .filter(Chemistry::isLeadAcid)
                .orElseThrow(() -> new IOException(
                        "the load test is for lead-acid batteries: --chemistry must be flooded, efb, agm or gel"));
        Condition state = Stream.of(Condition.values())
                .filter(each -> each.name().equalsIgnoreCase(condition.replace('-', '_')))
                .findFirst()
                .orElseThrow(
                        () -> new IOException("--condition must be healthy, aged, flat, shorted-cell or loose-clamp"));
        requireWithin("--ah", ratedAh, 4, 1_000);
        requireWithin("--cells", cells, 1, 24);
        requireWithin("--temp", tempC, -40, 80);
        double cca = ratedCca != null ? ratedCca : Math.rint(BatterySpec.usualCca(ratedAh));
        requireWithin("--cca", cca, 10, 5_000);
        BatterySpec battery = state.battery(leadAcid, ratedAh, cca).withCells(cells);
        double charge = requireNonNullElse(stateOfCharge, battery.stateOfCharge());
        requireWithin("--soc", charge, 0, 1);
        return battery.withState(charge, tempC, battery.wear());
    }

    private static void requireWithin(String option, double value, int min, int max) throws IOException {
        if (!(value >= min && value <= max)) {
            throw new IOException(option + " must be from " + min + " to " + max);
        }
    }
}
