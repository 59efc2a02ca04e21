package org.cellbench.cli.simulate;

import java.io.IOException;
import org.cellbench.diagnostics.pulse.TheveninFit;
import org.cellbench.protocol.Outcome;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Recording;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "pulse-test", description = "Simulate a pulse, write its curve as BDF, and print R0, R1 and C1.")
final class SimulatePulseTest extends SimulateProcedure {
    @Option(names = "--current", paramLabel = "A", description = "Of the pulse (what suits the battery).")
    @Nullable
    Double amps;

    SimulatePulseTest() {
        super(Procedure.PULSE_TEST, 0.6);
    }

    @Override
    Params settings(BatterySpec battery, Params record) throws IOException {
        return record.withThousandths(Params.CURRENT_MA, positive("--current", amps));
    }

    @Override
    void report(Recording run, BatterySpec battery) {
        System.out.println(TheveninFit.of(run.curve())
                .filter(unused -> run.end().outcome() == Outcome.COMPLETED)
                .map(TheveninFit::describe)
                .orElse("The curve does not show R0, R1 and C1."));
    }
}
