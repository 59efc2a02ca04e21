package org.cellbench.cli.simulate;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.cellbench.protocol.Params;
import org.cellbench.simulator.Simulation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The current of a charge or a discharge, and changes to it on the way. */
final class CurrentOptions {
    @Option(names = "--current", paramLabel = "A", description = "The current (what suits the battery).")
    @Nullable
    Double amps;

    @Option(names = "--adjust", paramLabel = "SECONDS=A", description = "Change the current at this time; repeats.")
    @Nullable
    Map<Double, Double> ampsAtS;

    Params addTo(Params params) throws IOException {
        return params.withThousandths(Params.CURRENT_MA, SimulateProcedure.positive("--current", amps));
    }

    Map<Double, Consumer<Simulation>> events() throws IOException {
        Map<Double, Consumer<Simulation>> events = new HashMap<>();
        for (Map.Entry<Double, Double> change :
                requireNonNullElse(ampsAtS, Map.<Double, Double>of()).entrySet()) {
            double newAmps = SimulateProcedure.bounded("the current of --adjust", change.getValue(), 0.001, 1_000);
            events.put(
                    SimulateProcedure.bounded("the time of --adjust", change.getKey(), 0, 1e6),
                    simulation -> simulation.adjust(newAmps));
        }
        return events;
    }
}
