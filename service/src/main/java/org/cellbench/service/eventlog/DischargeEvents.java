package org.cellbench.service.eventlog;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.cellbench.diagnostics.banks.BankDischarge;
import org.cellbench.service.banks.Bank;
import org.cellbench.service.banks.Banks;
import org.cellbench.service.banks.Discharge;
import org.cellbench.service.banks.Discharges;
import org.cellbench.service.standings.StandingsRenewed;
import org.jspecify.annotations.Nullable;
import org.springframework.context.event.EventListener;
import org.springframework.core.annotation.Order;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Writes an event when a bank's discharge test differs from what was last told. A trigger could not, since the verdict
 * also depends on the bank's earlier tests. Each change to a test renews the standings of the bank's cells.
 */
@Component
record DischargeEvents(JdbcClient jdbc, Banks banks, Discharges discharges) {
    /** A bank that could not be assessed is left for later, since reading its tests may be what failed. */
    private static final String CELLS_OF_TESTED_BANKS = """
            SELECT min(c.battery_id) FROM bank_cell c JOIN standing f USING (battery_id)
            WHERE c.battery_id = ANY (?) AND f.cause <> 'NOT_ASSESSED' AND EXISTS (SELECT FROM bank_discharge WHERE bank_id = c.bank_id)
            GROUP BY c.bank_id""";

    record Told(long dischargeId, boolean voided, @Nullable String figures) {}

    /** A test is told before the task that follows from it. */
    @EventListener
    @Order(0)
    void on(StandingsRenewed event) {
        List<Long> cells = jdbc.sql(CELLS_OF_TESTED_BANKS)
                .param(event.batteryIds().stream().mapToLong(id -> id).toArray())
                .query((row, number) -> row.getLong(1))
                .list();
        if (!cells.isEmpty()) {
            banks.holding(cells).forEach(this::tellChanges);
        }
    }

    private void tellChanges(Bank bank) {
        Map<Long, Told> told = jdbc
                .sql("SELECT * FROM told_discharge WHERE bank_id = ?")
                .param(bank.id())
                .query(Told.class)
                .list()
                .stream()
                .collect(Collectors.toMap(Told::dischargeId, each -> each));
        for (Discharge test : discharges.of(bank)) {
            BankDischarge result = test.result();
            String figures = result.capacity().verdict() + " " + result.share() + " " + result.limitingPositions();
            Told now = new Told(test.id(), test.voided() != null, figures);
            Told before = told.get(test.id());
            if (!now.equals(before)) {
                remember(bank, now);
                change(before, now).ifPresent(type -> tell(type, bank, test));
            }
        }
    }

    private static Optional<EventType> change(@Nullable Told before, Told now) {
        if (before == null) {
            return Optional.of(EventType.DISCHARGE_GRADED);
        } else if (now.voided() && !before.voided()) {
            return Optional.of(EventType.DISCHARGE_VOIDED);
        }
        return before.figures() == null ? Optional.empty() : Optional.of(EventType.DISCHARGE_REGRADED);
    }

    private void remember(Bank bank, Told told) {
        jdbc.sql("""
                INSERT INTO told_discharge VALUES (?, ?, ?, ?)
                ON CONFLICT (discharge_id) DO UPDATE SET voided = excluded.voided, figures = excluded.figures""")
                .params(told.dischargeId(), bank.id(), told.voided())
                .param(told.figures())
                .update();
    }

    private void tell(EventType type, Bank bank, Discharge test) {
        jdbc.sql("""
                INSERT INTO event_waiting (type, site_id, bank_id, bank, simulated, discharge_id, day, voided, verdict, limiting_cells, capacity_share)
                VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?::float8)""")
                .params(type.name(), bank.first().site().id(), bank.id(), bank.name(), bank.simulated())
                .params(
                        test.id(),
                        test.day(),
                        test.voided() != null,
                        test.result().capacity().verdict().name())
                .param(test.result().limitingPositions().stream()
                        .mapToInt(position -> position)
                        .toArray())
                .param(test.result().share())
                .update();
    }
}
