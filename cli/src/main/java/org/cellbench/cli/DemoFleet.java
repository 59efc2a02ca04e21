package org.cellbench.cli;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.protocol.UpMessage;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.BatteryInput;
import org.cellbench.service.runs.Runs;
import org.cellbench.service.support.Listing;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Condition;
import org.cellbench.simulator.SimulatedLoadTest;
import org.cellbench.simulator.VirtualTester;
import org.jspecify.annotations.Nullable;

/** The demo's simulated batteries. Their history is run on the firmware core and judged like any other. */
final class DemoFleet implements VirtualTester.Rack {
    private static final int DAYS_BETWEEN_TESTS = 110;
    private static final long SEED = 2026;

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
                                6.0,
                                spec.ratedAh(),
                                spec.ratedCca(),
                                null,
                                member.notes()),
                        true);
            }
        }
    }

    List<UpMessage> history(ZoneId zone) {
        Random random = new Random(SEED);
        List<UpMessage> messages = new ArrayList<>();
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
                messages.addAll(SimulatedLoadTest.run(then, member.tag(), false, at, random.nextLong())
                        .messages());
            }
        }
        return messages;
    }

    /** The edge agent forwards in order, so the last battery's runs come last. */
    boolean historyIsIn(Runs runs) {
        Member last = members.get(members.size() - 1);
        return runs.ofTag(last.tag(), null, Listing.DEFAULT_SIZE).items().stream()
                        .filter(run -> !run.open())
                        .count()
                >= last.pastTests();
    }

    /** A tag that is not of the fleet gets a healthy battery of the size asked for. */
    @Override
    public BatterySpec battery(String tag, double ratedAh) {
        return members.stream()
                .filter(member -> member.tag().equalsIgnoreCase(tag))
                .map(Member::now)
                .findFirst()
                .orElseGet(() -> Condition.HEALTHY.battery(Chemistry.FLOODED, ratedAh, BatterySpec.usualCca(ratedAh)));
    }
}
