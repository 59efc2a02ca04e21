package org.cellbench.cli.simulate;

import java.io.IOException;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Recording;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "service", description = "Simulate test, charge, rest and retest, and write them as one BDF file.")
final class SimulateService extends SimulateProcedure {
    @Option(names = "--current", paramLabel = "A", description = "Of the charge (what suits the battery).")
    @Nullable
    Double amps;

    SimulateService() {
        super(Procedure.LOAD_TEST, 0.4);
    }

    @Override
    Params settings(BatterySpec battery, Params record) throws IOException {
        return battery.ratedParams()
                .with(Params.SERVICE, true)
                .withThousandths(Params.CURRENT_MA, positive("--current", amps));
    }

    @Override
    void report(Recording run, BatterySpec battery) {
        if (run.start().procedure() == Procedure.LOAD_TEST) {
            Summary.printVerdict(run, battery);
        }
    }
}
