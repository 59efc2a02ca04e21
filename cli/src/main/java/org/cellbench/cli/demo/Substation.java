package org.cellbench.cli.demo;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.cellbench.service.banks.Bank;
import org.cellbench.service.banks.Banks;
import org.cellbench.service.banks.CellReadings;
import org.cellbench.service.banks.RoundEntry;
import org.cellbench.service.banks.Rounds;
import org.cellbench.service.batteries.BatteryInput;

/** The demo's simulated 120 V bank, with a round of made-up readings every second month. */
final class Substation {
    private static final String NAME = "DEMO-BANK";
    private static final int CELLS = 60;
    private static final int ROUNDS = 13;
    private static final int MONTHS_BETWEEN_ROUNDS = 2;
    private static final long SEED = 48;

    /** What some cells have come to by the last round. */
    private static final Map<Integer, Double> VOLTS_LOST = Map.of(5, 0.06, 11, 0.13, 47, 0.05);

    private static final Map<Integer, Double> RESISTANCE_GAINED = Map.of(11, 0.1, 14, 0.32, 38, 0.65);

    private Substation() {}

    static void install(Banks banks, Rounds rounds, LocalDate today) {
        BatteryInput each = new BatteryInput(
                null,
                Depot.ALL.get(0).code(),
                "flooded",
                1.0,
                250.0,
                null,
                null,
                null,
                "Station 2-250",
                "Fictiva",
                "Substation A",
                today.minusYears(6).toString(),
                null,
                10.0,
                1.75,
                null,
                null,
                310.0);
        Bank bank = banks.all().stream()
                .filter(known -> known.name().equals(NAME))
                .findFirst()
                .orElseGet(() -> banks.create(NAME, (double) CELLS, each, true));
        Random random = new Random(SEED);
        List<RoundEntry> entries = new ArrayList<>();
        for (int position = 1; position <= bank.cells().size(); position++) {
            double newOhms = random.nextGaussian(0.0016, 0.00005);
            for (int round = 0; round < ROUNDS; round++) {
                double age = (double) round / (ROUNDS - 1);
                LocalDate day = today.minusDays(2).minusMonths((ROUNDS - 1L - round) * MONTHS_BETWEEN_ROUNDS);
                double volts = random.nextGaussian(2.23, 0.007) - age * VOLTS_LOST.getOrDefault(position, 0.0);
                double ohms =
                        newOhms * random.nextGaussian(1 + age * RESISTANCE_GAINED.getOrDefault(position, 0.03), 0.01);
                entries.add(new RoundEntry(
                        NAME, position, day, Math.rint(volts * 1e3) / 1e3, Math.rint(ohms * 1e5) / 1e5, null));
            }
        }
        rounds.save(bank.id(), CellReadings.State.FLOAT, entries, Rounds.OnConflict.REPLACE);
    }
}
