package org.cellbench.cli.simulate;

import java.io.IOException;
import java.util.Map;
import java.util.function.Consumer;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Simulation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "capacity-test", description = "Simulate a discharge at a steady current, and write its curve as BDF.")
final class SimulateCapacityTest extends SimulateProcedure {
    @Mixin
    CurrentOptions current;

    @Option(names = "--cutoff", paramLabel = "V", description = "Where it ends (the chemistry's).")
    @Nullable
    Double cutoffVolts;

    SimulateCapacityTest() {
        super(Procedure.CAPACITY_TEST, 1);
    }

    @Override
    Params settings(BatterySpec battery, Params record) throws IOException {
        return current.addTo(record).withThousandths(Params.CUTOFF_MV, positive("--cutoff", cutoffVolts));
    }

    @Override
    Map<Double, Consumer<Simulation>> events() throws IOException {
        return current.events();
    }
}
