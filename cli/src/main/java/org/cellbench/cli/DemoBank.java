package org.cellbench.cli;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.cellbench.service.banks.Bank;
import org.cellbench.service.banks.Banks;
import org.cellbench.service.banks.Readings;
import org.cellbench.service.batteries.BatteryInput;

/** The demo's simulated 48 V bank, with a round of made-up readings each quarter. */
final class DemoBank {
    private static final String NAME = "DEMO-BANK";
    private static final int CELLS = 24;
    private static final int ROUNDS = 6;
    private static final int MONTHS_BETWEEN_ROUNDS = 3;
    private static final long SEED = 48;
    /** What some cells have come to by the last round. */
    private static final Map<Integer, Double> VOLTS_LOST = Map.of(5, 0.06, 11, 0.13, 17, 0.05);

    private static final Map<Integer, Double> RESISTANCE_GAINED = Map.of(11, 0.1, 14, 0.32, 20, 0.65);

    private DemoBank() {}

    static void install(Installation installation, Instant today) {
        Banks banks = installation.bean(Banks.class);
        BatteryInput each =
                new BatteryInput(null, installation.site(), "flooded", 1.0, 250.0, null, null, null, "Virtual 2-250");
        Bank bank = banks.all().stream()
                .filter(known -> known.name().equals(NAME))
                .findFirst()
                .orElseGet(() -> banks.create(NAME, (double) CELLS, each, true));
        Random random = new Random(SEED);
        List<Readings.Entry> entries = new ArrayList<>();
        for (int position = 1; position <= CELLS; position++) {
            double newOhms = random.nextGaussian(0.0016, 0.00005);
            for (int round = 0; round < ROUNDS; round++) {
                double age = (double) round / (ROUNDS - 1);
                LocalDate day = LocalDate.ofInstant(today, ZoneOffset.UTC)
                        .minusDays(2)
                        .minusMonths((ROUNDS - 1L - round) * MONTHS_BETWEEN_ROUNDS);
                double volts = random.nextGaussian(2.23, 0.007) - age * VOLTS_LOST.getOrDefault(position, 0.0);
                double ohms =
                        newOhms * random.nextGaussian(1 + age * RESISTANCE_GAINED.getOrDefault(position, 0.03), 0.01);
                entries.add(new Readings.Entry(
                        NAME, position, day, Math.rint(volts * 1e3) / 1e3, Math.rint(ohms * 1e5) / 1e5));
            }
        }
        installation.bean(Readings.class).save(bank, Readings.State.FLOAT, entries);
    }
}
