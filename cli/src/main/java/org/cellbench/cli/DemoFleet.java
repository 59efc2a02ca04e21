package org.cellbench.cli;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.UpMessage;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.BatteryInput;
import org.cellbench.service.runs.References;
import org.cellbench.service.runs.Runs;
import org.cellbench.service.support.Listing;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Condition;
import org.cellbench.simulator.Simulation;
import org.cellbench.simulator.VirtualTester;
import org.jspecify.annotations.Nullable;

/** The demo's simulated batteries. Their history is run on the firmware core and judged like any other. */
final class DemoFleet implements VirtualTester.Rack {
    private static final int DAYS_BETWEEN_TESTS = 110;
    private static final long SEED = 2026;

    private static final String STANDBY = "DEMO-STANDBY";
    private static final String STANDBY_MODEL = "Virtual 12-18";
    private static final String CELL = "DEMO-CELL";
    private static final String LITHIUM = "DEMO-LITHIUM";
    private static final BatterySpec STANDBY_BATTERY = BatterySpec.sound(Chemistry.AGM, 6, 18, 1);
    private static final BatterySpec BANK_CELL = BatterySpec.sound(Chemistry.FLOODED, 1, 250, 0.6);
    private static final BatterySpec LITHIUM_CELL = BatterySpec.sound(Chemistry.LI_ION, 1, 0.95, 0.65);

    private record Member(
            String tag,
            BatterySpec now,
            int pastTests,
            @Nullable String notes) {}

    private record Kind(String prefix, int count, Chemistry chemistry, double ratedAh, int ratedCca) {}

    private static final List<Kind> KINDS = List.of(
            new Kind("TRUCK", 6, Chemistry.FLOODED, 180, 1000),
            new Kind("VAN", 6, Chemistry.EFB, 75, 650),
            new Kind("CAR", 5, Chemistry.AGM, 60, 600),
            new Kind("BIKE", 2, Chemistry.AGM, 18, 250));

    private final Instant today;
    private final List<Member> members = new ArrayList<>();

    DemoFleet(Instant today) {
        this.today = today;
        example("DEMO-HEALTHY", Condition.HEALTHY, "A healthy virtual battery.");
        example("DEMO-WORN", Condition.AGED, "A worn virtual battery: charged, but with a high resistance.");
        example("DEMO-FLAT", Condition.FLAT, "A sound virtual battery that is nearly empty.");
        example(
                "DEMO-SHORTED",
                Condition.SHORTED_CELL,
                "A virtual battery with a shorted cell. It was charged yesterday: tick that box.");
        example("DEMO-LOOSE", Condition.LOOSE_CLAMP, "A healthy virtual battery on which a clamp slips.");
        members.add(new Member(
                STANDBY,
                STANDBY_BATTERY,
                0,
                "A virtual standby battery. Its two capacity tests are its model’s reference curves."));
        members.add(new Member(
                CELL,
                BANK_CELL,
                0,
                "A virtual 2 V cell of a substation bank: charge it on any channel, or try a pulse test."));
        members.add(new Member(LITHIUM, LITHIUM_CELL, 0, "A virtual lithium-ion cell that is nearly full."));

        Random random = new Random(SEED);
        for (Kind kind : KINDS) {
            for (int number = 1; number <= kind.count(); number++) {
                double wear = 1 + Math.pow(random.nextDouble(), 4);
                double stateOfCharge =
                        random.nextInt(6) == 0 ? random.nextDouble(0.2, 0.6) : random.nextDouble(0.88, 1);
                BatterySpec now = Condition.HEALTHY
                        .battery(kind.chemistry(), kind.ratedAh(), kind.ratedCca())
                        .withState(stateOfCharge, 25, wear);
                members.add(new Member("%s-%02d".formatted(kind.prefix(), number), now, 2 + random.nextInt(4), null));
            }
        }
    }

    private void example(String tag, Condition condition, String notes) {
        members.add(new Member(tag, condition.battery(Chemistry.FLOODED, 60, 500), 0, notes));
    }

    void register(Batteries batteries, String site) {
        for (Member member : members) {
            BatterySpec spec = member.now();
            if (batteries.find(member.tag()).isEmpty()) {
                batteries.register(
                        new BatteryInput(
                                member.tag(),
                                site,
                                spec.chemistry().code(),
                                (double) spec.cells(),
                                spec.ratedAh(),
                                Set.of(STANDBY, CELL, LITHIUM).contains(member.tag()) ? null : spec.ratedCca(),
                                null,
                                member.notes(),
                                member.tag().equals(STANDBY) ? STANDBY_MODEL : null),
                        true);
            }
        }
    }

    List<UpMessage> history(ZoneId zone) {
        Random random = new Random(SEED);
        List<UpMessage> messages = new ArrayList<>(otherProcedures());
        for (Member member : members) {
            for (int testsAgo = member.pastTests() - 1; testsAgo >= 0; testsAgo--) {
                double ageShare = 1 - (double) testsAgo / member.pastTests();
                double wear = 1 + (member.now().wear() - 1) * ageShare * ageShare;
                BatterySpec then = testsAgo == 0
                        ? member.now()
                        : member.now().withState(random.nextDouble(0.9, 1), random.nextDouble(15, 28), wear);
                LocalDate day = LocalDate.ofInstant(today, zone)
                        .minusDays((long) DAYS_BETWEEN_TESTS * testsAgo + 1 + random.nextInt(40));
                Instant at = day.atTime(random.nextInt(8, 17), random.nextInt(60))
                        .atZone(zone)
                        .toInstant();
                messages.addAll(
                        Simulation.of(Procedure.LOAD_TEST, then, member.tag(), then.params(), at, random.nextLong())
                                .messages());
            }
        }
        return messages;
    }

    /** Short ones, so that the demo starts soon. */
    private List<UpMessage> otherProcedures() {
        Instant at = today.minus(Duration.ofDays(1));
        Params fastDischarge = STANDBY_BATTERY.params().with(Params.CURRENT_MA, 20_000);
        Params slowDischarge = STANDBY_BATTERY.params().with(Params.CURRENT_MA, 10_000);
        return Stream.of(
                        Simulation.of(
                                Procedure.CAPACITY_TEST,
                                STANDBY_BATTERY,
                                STANDBY,
                                slowDischarge,
                                at.minus(Duration.ofDays(7)),
                                SEED + 4),
                        Simulation.of(Procedure.CAPACITY_TEST, STANDBY_BATTERY, STANDBY, fastDischarge, at, SEED + 1),
                        Simulation.of(
                                Procedure.PULSE_TEST,
                                BANK_CELL,
                                CELL,
                                BANK_CELL.params(),
                                at.plusSeconds(3_600),
                                SEED + 2),
                        Simulation.of(
                                Procedure.CHARGE,
                                LITHIUM_CELL,
                                LITHIUM,
                                LITHIUM_CELL.params(),
                                at.plusSeconds(7_200),
                                SEED + 3))
                .flatMap(run -> run.messages().stream())
                .toList();
    }

    void markReferences(Runs runs, References references) {
        runs.ofTag(STANDBY, null, Listing.DEFAULT_SIZE)
                .items()
                .forEach(view -> references.mark(view.run().id(), true));
    }

    /** The edge agent forwards in order, so the last battery's runs come last. */
    boolean historyIsIn(Runs runs) {
        Member last = members.get(members.size() - 1);
        return runs.ofTag(last.tag(), null, Listing.DEFAULT_SIZE).items().stream()
                        .filter(run -> !run.open())
                        .count()
                >= last.pastTests();
    }

    @Override
    public Optional<BatterySpec> battery(String tag) {
        return members.stream()
                .filter(member -> member.tag().equalsIgnoreCase(tag))
                .map(Member::now)
                .findFirst();
    }
}
