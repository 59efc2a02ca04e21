package org.cellbench.system;

import java.time.Instant;
import java.util.List;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.UpMessage;
import org.cellbench.service.testing.Api;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Simulation;

/** The battery that {@link Api#register(String, String)} describes, as new. */
final class SoundBattery {
    private SoundBattery() {}

    /** Simulated. */
    static List<UpMessage> loadTest(String tag) {
        BatterySpec battery = BatterySpec.sound(Chemistry.FLOODED, 6, 60, 1);
        return Simulation.of(Procedure.LOAD_TEST, battery, tag, battery.params(), Instant.now(), 1)
                .messages();
    }
}
