package org.cellbench.cli.demo;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.UpMessage;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.BatteryInput;
import org.cellbench.service.lists.Listing;
import org.cellbench.service.models.ReferenceCurves;
import org.cellbench.service.results.RunViews;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Condition;
import org.cellbench.simulator.Recording;
import org.cellbench.simulator.Simulation;
import org.jspecify.annotations.Nullable;

/** Batteries to try on a virtual tester, each showing one thing. Their few runs are made on the firmware core. */
final class Examples {
    private static final long SEED = 2026;

    private record Example(String tag, BatterySpec battery, boolean starter, String notes) {}

    private static final Example STANDBY = new Example(
            "DEMO-STANDBY",
            BatterySpec.sound(Chemistry.AGM, 6, 18, 1),
            false,
            "A virtual standby battery. Its two capacity tests are its model’s reference curves.");
    private static final Example CELL = new Example(
            "DEMO-CELL",
            BatterySpec.sound(Chemistry.FLOODED, 1, 250, 0.6),
            false,
            "A virtual 2 V cell of a substation bank: charge it on any channel, or try a pulse test.");
    private static final Example LITHIUM = new Example(
            "DEMO-LITHIUM",
            BatterySpec.sound(Chemistry.LI_ION, 1, 0.95, 0.65),
            false,
            "A virtual lithium-ion cell that is nearly full.");

    private static final List<Example> ALL = List.of(
            starter("DEMO-HEALTHY", Condition.HEALTHY, "A healthy virtual battery."),
            starter("DEMO-WORN", Condition.AGED, "A worn virtual battery: charged, but with a high resistance."),
            starter("DEMO-FLAT", Condition.FLAT, "A sound virtual battery that is nearly empty."),
            starter(
                    "DEMO-SHORTED",
                    Condition.SHORTED_CELL,
                    "A virtual battery with a shorted cell. It was charged yesterday: tick that box."),
            starter("DEMO-LOOSE", Condition.LOOSE_CLAMP, "A healthy virtual battery on which a clamp slips."),
            STANDBY,
            CELL,
            LITHIUM);

    private Examples() {}

    private static Example starter(String tag, Condition condition, String notes) {
        return new Example(tag, condition.battery(Chemistry.FLOODED, 60, 500), true, notes);
    }

    static void register(Batteries batteries) {
        for (Example each : ALL) {
            BatterySpec spec = each.battery();
            if (batteries.find(each.tag()).isEmpty()) {
                batteries.register(
                        new BatteryInput(
                                each.tag(),
                                Depot.ALL.get(0).code(),
                                spec.chemistry().code(),
                                (double) spec.cells(),
                                spec.ratedAh(),
                                each.starter() ? spec.ratedCca() : null,
                                null,
                                each.notes(),
                                each.equals(STANDBY) ? "Virtual 12-18" : null,
                                null,
                                null,
                                null,
                                null,
                                each.equals(STANDBY) ? 20.0 : null,
                                null,
                                null,
                                null,
                                null),
                        true);
            }
        }
    }

    static Optional<BatterySpec> battery(String tag) {
        return ALL.stream()
                .filter(each -> each.tag().equalsIgnoreCase(tag))
                .map(Example::battery)
                .findFirst();
    }

    /** Short runs, so that the demo starts soon. */
    static List<UpMessage> history(Instant now) {
        Instant at = now.minus(Duration.ofDays(1));
        return Stream.of(
                        run(STANDBY, Procedure.CAPACITY_TEST, 10_000, at.minus(Duration.ofDays(7)), 4),
                        run(STANDBY, Procedure.CAPACITY_TEST, 20_000, at, 1),
                        run(CELL, Procedure.PULSE_TEST, null, at.plusSeconds(3_600), 2),
                        run(LITHIUM, Procedure.CHARGE, null, at.plusSeconds(7_200), 3))
                .flatMap(run -> run.messages().stream())
                .toList();
    }

    private static Recording run(
            Example example, Procedure procedure, @Nullable Integer milliamps, Instant at, int number) {
        return Simulation.of(
                procedure,
                example.battery(),
                example.tag(),
                example.battery().params().with(Params.CURRENT_MA, milliamps),
                at,
                SEED + number);
    }

    static void markReferences(RunViews runs, ReferenceCurves references) {
        runs.ofTag(STANDBY.tag(), null, Listing.DEFAULT_SIZE)
                .items()
                .forEach(view -> references.mark(view.run().id(), true));
    }
}
