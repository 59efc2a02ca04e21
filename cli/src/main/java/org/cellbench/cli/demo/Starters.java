package org.cellbench.cli.demo;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.protocol.Outcome;
import org.cellbench.protocol.Quantity;
import org.cellbench.protocol.UpMessage;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Sketch;

/** The fleet's starter batteries, with two years of load tests that are judged like any other. */
final class Starters {
    private static final long SEED = 2026;
    private static final int HISTORY_DAYS = 730;
    private static final int RETIRED_AT_MOST_DAYS_AGO = 400;

    private static final List<Starter.Kind> KINDS = List.of(
            new Starter.Kind("TRUCK", 44, "Fictiva", "HD 180", Chemistry.FLOODED, 180, 1000, 4.6, 24, 289),
            new Starter.Kind("TRUCK", 30, "Simcell", "Cargo 150", Chemistry.FLOODED, 150, 900, 3.1, 18, 214),
            new Starter.Kind("BUS", 26, "Fictiva", "Transit 200", Chemistry.AGM, 200, 1100, 5.4, 36, 465),
            new Starter.Kind("VAN", 40, "Virtua", "Urban 75", Chemistry.EFB, 75, 650, 4.4, 24, 168),
            new Starter.Kind("VAN", 20, "Simcell", "Eco 70", Chemistry.FLOODED, 70, 600, 2.8, 36, 112),
            new Starter.Kind("CAR", 38, "Virtua", "Start 60", Chemistry.AGM, 60, 600, 5.2, 36, 189),
            new Starter.Kind("BIKE", 8, "Virtua", "Moto 18", Chemistry.AGM, 18, 250, 3.4, 12, 64.5));

    private static final Map<Starter.Fate, Integer> FATES_IN_100 = new EnumMap<>(Map.of(
            Starter.Fate.LOW,
            3,
            Starter.Fate.FLAT,
            3,
            Starter.Fate.SHORTED,
            1,
            Starter.Fate.STOPPED,
            1,
            Starter.Fate.FORGOTTEN,
            6,
            Starter.Fate.UNTESTED,
            3));

    private final LocalDate today;
    private final List<Starter> starters = new ArrayList<>();

    Starters(LocalDate today) {
        this.today = today;
        Random random = new Random(SEED);
        Map<String, Integer> counts = new HashMap<>();
        for (Starter.Kind kind : KINDS) {
            for (int i = 0; i < kind.count(); i++) {
                int number = counts.merge(kind.vehicle(), 1, Integer::sum);
                addVehicle(
                        kind,
                        number,
                        number == 1 ? Depot.ALL.get(0) : Depot.ALL.get(random.nextInt(Depot.ALL.size())),
                        random);
            }
        }
    }

    /** A young battery has taken the place of one that wore out. */
    private void addVehicle(Starter.Kind kind, int number, Depot depot, Random random) {
        String tag = "SIM-%s-%02d".formatted(kind.vehicle(), number);
        String asset =
                kind.vehicle().charAt(0) + kind.vehicle().substring(1).toLowerCase(Locale.ROOT) + " " + (100 + number);
        double lifeYears = kind.lifeYears() * random.nextGaussian(1, 0.13);
        long ageDays = Math.round(365.25 * lifeYears * (number == 1 ? 0.7 : random.nextDouble(0.02, 1.02)));
        Starter.Fate fate = number == 1 ? Starter.Fate.ORDINARY : fate(random);
        LocalDate installedOn = today.minusDays(fate == Starter.Fate.UNTESTED ? random.nextInt(3, 40) : ageDays);
        starters.add(new Starter(tag, kind, depot, asset, installedOn, lifeYears, null, fate));
        if (ageDays < RETIRED_AT_MOST_DAYS_AGO && random.nextBoolean()) {
            double livedYears = kind.lifeYears() * random.nextGaussian(1, 0.13);
            starters.add(new Starter(
                    tag + "-OLD",
                    kind,
                    depot,
                    asset,
                    installedOn.minusDays(Math.round(365.25 * livedYears * 1.03)),
                    livedYears,
                    installedOn,
                    Starter.Fate.ORDINARY));
        }
    }

    private static Starter.Fate fate(Random random) {
        int draw = random.nextInt(100);
        for (Map.Entry<Starter.Fate, Integer> each : FATES_IN_100.entrySet()) {
            draw -= each.getValue();
            if (draw < 0) {
                return each.getKey();
            }
        }
        return Starter.Fate.ORDINARY;
    }

    void register(Batteries batteries) {
        for (Starter starter : starters) {
            if (batteries.find(starter.tag()).isEmpty()) {
                batteries.register(starter.record(), true);
            }
            if (starter.retiredOn() != null) {
                batteries.retire(starter.tag(), starter.retiredOn().toString(), "Worn out");
            }
        }
    }

    Optional<BatterySpec> battery(String tag) {
        return starters.stream()
                .filter(starter -> starter.tag().equalsIgnoreCase(tag))
                .findFirst()
                .map(starter -> starter.lastOn(today, new Random(SEED)));
    }

    /** The same each time, so that sending it again after a stop in mid-way stores nothing twice. */
    List<UpMessage> history(Depot depot) {
        int place = Depot.ALL.indexOf(depot);
        Random random = new Random(SEED + place);
        Sketch sketch = new Sketch("history", SEED + place);
        // The second site has let its calibration lapse.
        for (int monthsAgo : place == 1 ? List.of(25, 14) : List.of(25, 14, 3)) {
            Stream.of(Quantity.values())
                    .forEach(quantity ->
                            sketch.calibration(quantity, depot.workingHours(today.minusMonths(monthsAgo), random)));
        }
        List<Starter> own = starters.stream()
                .filter(starter -> starter.depot().equals(depot) && starter.fate() != Starter.Fate.UNTESTED)
                .toList();
        own.forEach(starter -> addTests(starter, sketch, random));
        if (place == 2) {
            Starter unlucky = own.get(0);
            sketch.brokenOff(
                    unlucky.on(today, random),
                    unlucky.tag(),
                    depot.workingHours(today.minusDays(2), random).plus(Duration.ofHours(9)),
                    Outcome.FAULT,
                    "temp_sensor");
        }
        return sketch.messages();
    }

    private void addTests(Starter starter, Sketch sketch, Random random) {
        LocalDate last = starter.retiredOn() != null
                ? starter.retiredOn().minusDays(1)
                : today.minusDays(
                        switch (starter.fate()) {
                            case FORGOTTEN -> random.nextInt(65, 140);
                            case ORDINARY -> random.nextInt(2, 58);
                            default -> random.nextInt(2, 9);
                        });
        last = last.isBefore(starter.installedOn()) ? starter.installedOn() : last;
        Deque<LocalDate> earlier = new ArrayDeque<>();
        LocalDate first = Collections.max(List.of(starter.installedOn(), today.minusDays(HISTORY_DAYS)));
        for (LocalDate day = last.minusDays(random.nextInt(70, 130));
                !day.isBefore(first);
                day = day.minusDays(random.nextInt(90, 150))) {
            earlier.addFirst(day);
        }
        earlier.forEach(day -> sketch.loadTest(
                starter.on(day, random), starter.tag(), starter.depot().workingHours(day, random)));
        Instant at = starter.depot().workingHours(last, random);
        if (starter.fate() == Starter.Fate.STOPPED) {
            sketch.brokenOff(starter.on(last, random), starter.tag(), at, Outcome.STOPPED, "stop_requested");
        } else {
            sketch.loadTest(starter.lastOn(last, random), starter.tag(), at);
        }
    }
}
