package org.cellbench.cli.simulate;

import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Recording;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "load-test", description = "Simulate the load test, write its curve as BDF, and print the verdict.")
final class SimulateLoadTest extends SimulateProcedure {
    @Option(names = "--charged", description = "Judge it as charged in the last 48 hours.")
    boolean charged;

    SimulateLoadTest() {
        super(Procedure.LOAD_TEST, 1);
    }

    /** The tester is told of 12 V unless it is a 6 V battery, so that its own checks show. */
    @Override
    Params settings(BatterySpec battery, Params record) {
        return battery.ratedParams()
                .with(Params.CELLS, battery.cells() == 3 ? 3 : 6)
                .with(Params.CHARGED_RECENTLY, charged);
    }

    @Override
    void report(Recording run, BatterySpec battery) {
        Summary.printVerdict(run, battery);
    }
}
