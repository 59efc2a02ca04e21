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

@Command(name = "charge", description = "Simulate a charge, and write its curve as BDF.")
final class SimulateCharge extends SimulateProcedure {
    @Mixin
    CurrentOptions current;

    @Option(
            names = "--charge-volts",
            paramLabel = "V",
            description = "The voltage to hold, at 25 degrees (the chemistry's).")
    @Nullable
    Double chargeVolts;

    @Option(names = "--float-minutes", paramLabel = "N", description = "How long lead-acid stays on float.")
    double floatMinutes = 30;

    SimulateCharge() {
        super(Procedure.CHARGE, 0.2);
    }

    @Override
    Params settings(BatterySpec battery, Params record) throws IOException {
        long floatS = Math.round(60 * bounded("--float-minutes", floatMinutes, 1, 10_000));
        return current.addTo(record)
                .withThousandths(Params.CHARGE_MV, positive("--charge-volts", chargeVolts))
                .with(Params.DURATION_S, battery.chemistry().isLeadAcid() ? floatS : null);
    }

    @Override
    Map<Double, Consumer<Simulation>> events() throws IOException {
        return current.events();
    }
}
