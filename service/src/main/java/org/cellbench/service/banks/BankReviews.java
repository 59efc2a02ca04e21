package org.cellbench.service.banks;

import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.cellbench.diagnostics.banks.BankReview;
import org.cellbench.diagnostics.banks.CellReading;
import org.cellbench.diagnostics.banks.CellState;
import org.cellbench.diagnostics.banks.Measure;
import org.cellbench.diagnostics.capacity.CapacityVerdict;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.results.Measurement;
import org.cellbench.service.results.Measurements;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Loads a bank's readings and its cells' runs, and compares them. */
@Service
public record BankReviews(Banks banks, CellReadings readings, Measurements measurements) {
    /** Returns the state of every cell of each bank that holds one of these batteries, by battery id. */
    public Map<Long, CellState> ofBanksWith(Collection<Long> batteryIds) {
        Map<Long, CellState> cells = new HashMap<>();
        for (Bank bank : banks.holding(batteryIds)) {
            of(bank).cells().forEach(cell -> cells.put(bank.at(cell.position()).id(), cell));
        }
        return cells;
    }

    public BankReview of(Bank bank) {
        List<Long> ids = bank.cells().stream().map(Battery::id).toList();
        ZoneId zone = bank.first().site().zone();
        List<CellReading> all = new ArrayList<>();
        readings.of(bank.cells())
                .forEach(each -> all.add(new CellReading(
                        ids.indexOf(each.batteryId()) + 1, each.at(zone), each.measure(), each.value(), each.tempC())));
        Map<Long, List<Measurement>> byCell = measurements.of(ids).stream()
                .filter(each -> bank.simulated() || !each.simulated())
                .collect(Collectors.groupingBy(Measurement::batteryId));
        List<BankReview.Member> members = new ArrayList<>();
        for (Battery cell : bank.cells()) {
            members.add(member(members.size() + 1, cell, byCell.getOrDefault(cell.id(), List.of()), all));
        }
        return BankReview.of(members, all);
    }

    /** Also adds what the runs measured to {@code readings}. */
    private static BankReview.Member member(
            int position, Battery cell, List<Measurement> runs, List<CellReading> readings) {
        CapacityVerdict capacity = null;
        Instant chargedAt = null;
        List<Measurement> likeLoads = Measurements.withSimilarLoad(runs);
        for (Measurement run : runs) {
            BiConsumer<Measure, @Nullable Double> add = (measure, value) -> Optional.ofNullable(value)
                    .ifPresent(known -> readings.add(new CellReading(position, run.at(), measure, known)));
            // A refused or faulty run may have had no battery on its clamps, and a typed voltage is no tester's.
            add.accept(Measure.TESTER_VOLTS, run.completed() && !run.typed() ? run.restVolts() : null);
            add.accept(Measure.PULSE_OHMS, run.pulseOhms());
            add.accept(Measure.LOAD_TEST_OHMS, likeLoads.contains(run) ? run.loadTestOhms() : null);
            capacity = run.capacityVerdict() != null ? run.capacityVerdict() : capacity;
            chargedAt = run.completed() && run.procedure() == Procedure.CHARGE ? run.at() : chargedAt;
        }
        return new BankReview.Member(position, cell.rating(), capacity, chargedAt);
    }
}
