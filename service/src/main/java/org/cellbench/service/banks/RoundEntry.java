package org.cellbench.service.banks;

import java.time.LocalDate;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cellbench.diagnostics.banks.Measure;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.jspecify.annotations.Nullable;

/** The unchecked readings of one position. An error message calls the entry by {@code where}. */
public record RoundEntry(
        String where,
        int position,
        LocalDate day,
        @Nullable Double volts,
        @Nullable Double ohms,
        @Nullable Double tempC) {
    private static final double MAX_VOLTS_PER_CELL = 5;
    private static final double MIN_OHMS = 1e-6;
    private static final double MAX_OHMS = 10;
    private static final double COLDEST_C = -40;
    private static final double HOTTEST_C = 80;

    Map<Measure, Double> values(CellReadings.State state) {
        Map<Measure, Double> values = new EnumMap<>(Measure.class);
        if (volts != null) {
            values.put(state.measure(), volts);
        }
        if (ohms != null) {
            values.put(Measure.METER_OHMS, ohms);
        }
        return values;
    }

    static void check(Bank bank, List<RoundEntry> entries, LocalDate today) {
        double mostVolts = MAX_VOLTS_PER_CELL * bank.first().rating().cells();
        InputCheck check = new InputCheck();
        Set<String> seen = new HashSet<>();
        for (RoundEntry entry : entries) {
            String where = entry.where();
            String field = "cell" + entry.position();
            if (entry.position() < 1 || entry.position() > bank.cells().size()) {
                check.problem(
                        where, "round.error.unknownCell", where, bank.cells().size());
            } else if (!seen.add(entry.position() + " " + entry.day())) {
                check.problem(where, "round.error.repeatedCell", where, entry.position());
            }
            if (entry.day().isAfter(today) || entry.day().isBefore(LocalDate.EPOCH)) {
                check.problem("date", "round.error.dateRange", entry.day());
            }
            check.optionalNumber(
                    field, Messages.of("round.input.voltage", where), entry.volts(), -mostVolts, mostVolts);
            Double ohms = entry.ohms();
            check.optionalNumber(
                    field,
                    Messages.of("round.input.resistance", where),
                    ohms == null ? null : ohms * 1000,
                    MIN_OHMS * 1000,
                    MAX_OHMS * 1000);
            Double tempC = entry.tempC();
            if (tempC != null && !(tempC >= COLDEST_C && tempC <= HOTTEST_C)) {
                check.problem(
                        "temperature",
                        "round.error.temperature",
                        where,
                        Formats.temperature(COLDEST_C),
                        Formats.temperature(HOTTEST_C));
            }
        }
        check.refuseIfAny();
    }
}
