package org.cellbench.service.banks;

import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.protocol.Limits;
import org.cellbench.service.audit.AuditAction;
import org.cellbench.service.audit.AuditLog;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.batteries.BatteryInput;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.Caller;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Creates banks, and changes their cells. */
@Service
@Transactional
public class Banks {
    static final int MAX_CELLS = 400;

    /** A battery's position in a bank. */
    public record Place(long bankId, String name, int position) {}

    private final Batteries batteries;
    private final JdbcClient jdbc;
    private final CellPlacements placements;
    private final CellReadings readings;
    private final Inspections inspections;
    private final Clock clock;
    private final AuditLog audit;

    Banks(
            Batteries batteries,
            JdbcClient jdbc,
            CellPlacements placements,
            CellReadings readings,
            Inspections inspections,
            AuditLog audit,
            Clock clock) {
        this.placements = placements;
        this.readings = readings;
        this.inspections = inspections;
        this.audit = audit;
        this.clock = clock;
        this.batteries = batteries;
        this.jdbc = jdbc;
    }

    /** Tags the cells NAME-01 and so on, and registers those that are new as {@code each} describes them. */
    public Bank create(@Nullable String name, @Nullable Double count, BatteryInput each, boolean simulated) {
        InputCheck check = new InputCheck();
        String checked = check.line("name", "bank.input.name", name, Limits.TAG_BYTES - 4);
        int size = check.wholeNumber("count", "bank.input.count", count, 2, MAX_CELLS);
        check.refuseIfAny();
        String format = size < 100 ? "%s-%02d" : "%s-%03d";
        List<String> tags = IntStream.rangeClosed(1, size)
                .mapToObj(position -> String.format(Locale.ROOT, format, checked, position))
                .toList();
        for (String tag : tags) {
            if (batteries.find(tag).isEmpty()) {
                batteries.register(each.withTag(tag), simulated);
            }
        }
        return createOf(checked, tags);
    }

    /** Creates a bank from registered batteries, in the order given. */
    Bank createOf(@Nullable String name, List<@Nullable String> tags) {
        InputCheck check = new InputCheck();
        String checked = check.line("name", "bank.input.name", name, Limits.TAG_BYTES);
        check.wholeNumber("tags", "bank.input.tagCount", (double) tags.size(), 2, MAX_CELLS);
        check.refuseIfAny();
        List<Battery> cells = tags.stream()
                .map(tag -> batteries.require(requireNonNullElse(tag, "")))
                .toList();
        long id = jdbc.sql("""
                        WITH back AS (
                            UPDATE bank SET (name, name_key, removed_cells) = (:name, :key, NULL)
                            WHERE id = (SELECT max(id) FROM bank WHERE removed_cells = :cells::bigint[])
                              AND NOT EXISTS (SELECT FROM bank WHERE name_key = :key) RETURNING id),
                        added AS (
                            INSERT INTO bank (name, name_key) SELECT :name, :key WHERE NOT EXISTS (SELECT FROM back)
                            ON CONFLICT DO NOTHING RETURNING id)
                        SELECT id FROM back UNION ALL SELECT id FROM added""")
                .param("name", checked)
                .param("key", Battery.keyOf(checked))
                .param("cells", Bank.idsOf(cells))
                .query(Long.class)
                .optional()
                .orElseThrow(() -> RefusedException.conflict("bank.error.duplicate", checked));
        for (int i = 0; i < cells.size(); i++) {
            put(id, i + 1, cells.get(i), cells.get(0));
        }
        inspections.renewSpreads(id, LocalDate.MIN, LocalDate.MAX);
        Bank bank = require(id);
        audit.record(AuditAction.ADDED, bank.auditTarget());
        return bank;
    }

    /** Retires the old cell. An unknown tag is registered like the old cell. The date defaults to today. */
    void replace(long id, int position, @Nullable String tag, @Nullable String date) {
        Bank bank = lock(id);
        Battery old = bank.at(position);
        LocalDate day = dayOfReplacement(bank, position, date);
        Battery fresh = batteries
                .find(requireNonNullElse(tag, ""))
                .orElseGet(() -> batteries.register(
                        BatteryInput.successorOf(old, requireNonNullElse(tag, ""), day), old.simulated()));
        if (fresh.id() == old.id()) {
            throw RefusedException.conflict("bank.error.sameTag", old.tag());
        }
        placements.end(bank, position, day);
        jdbc.sql("DELETE FROM bank_cell WHERE bank_id = ? AND position = ?")
                .params(id, position)
                .update();
        put(id, position, fresh, old);
        readings.handOver(old, fresh, day);
        inspections.renewSpreads(id, day, LocalDate.MAX);
        audit.recordChange(
                bank.auditTarget(), Map.of("cell " + position, old.tag()), Map.of("cell " + position, fresh.tag()));
        batteries.reinstate(fresh.tag());
        batteries.retire(old.tag(), day.toString(), Messages.of("battery.replace.reason", fresh.tag()));
    }

    /** Returns the day that it is at the bank's site. */
    public LocalDate today(Bank bank) {
        return bank.first().site().dayAt(clock.instant());
    }

    private LocalDate dayOfReplacement(Bank bank, int position, @Nullable String date) {
        LocalDate today = today(bank);
        InputCheck check = new InputCheck();
        LocalDate day = requireNonNullElse(check.optionalPastDay("date", "bank.input.replacedOn", date, today), today);
        LocalDate since = placements.present(bank, position).from();
        if (day.isBefore(since)) {
            check.problem("date", "bank.error.replacedEarly", position, Formats.day(since));
        }
        check.refuseIfAny();
        return day;
    }

    private void put(long id, int position, Battery cell, Battery like) {
        Chemistry chemistry = cell.rating().chemistry();
        Chemistry wanted = like.rating().chemistry();
        if (cell.rating().cells() != like.rating().cells()
                || !(chemistry == wanted || (chemistry.isLeadAcid() && wanted.isLeadAcid()))) {
            throw RefusedException.conflict("bank.error.mixedCells", cell.tag(), like.tag());
        }
        if (jdbc.sql("INSERT INTO bank_cell VALUES (?, ?, ?) ON CONFLICT DO NOTHING")
                        .params(id, position, cell.id())
                        .update()
                == 0) {
            throw RefusedException.conflict("bank.error.cellTaken", cell.tag());
        }
    }

    /** Gives every cell the capacity that the bank's label states. */
    void correctCapacity(
            long id, @Nullable Double ratedAh, @Nullable Double ratedHours, @Nullable Double endVoltsPerCell) {
        lock(id).cells().forEach(cell -> batteries.correctCapacity(cell, ratedAh, ratedHours, endVoltsPerCell));
    }

    /** The bank's batteries stay, with their runs and readings. Its own records wait for a bank of the same cells. */
    void dissolve(long id) {
        Bank bank = lock(id);
        audit.record(AuditAction.REMOVED, bank.auditTarget());
        jdbc.sql("UPDATE bank SET (name_key, removed_cells) = (NULL, ?) WHERE id = ?")
                .param(Bank.idsOf(bank.cells()))
                .param(id)
                .update();
        jdbc.sql("DELETE FROM bank_cell WHERE bank_id = ?").param(id).update();
    }

    public List<Bank> all() {
        return jdbc.sql("SELECT id FROM bank ORDER BY name_key").query((row, number) -> row.getLong(1)).list().stream()
                .flatMap(id -> find(id).stream())
                .toList();
    }

    public List<Bank> holding(Collection<Long> batteryIds) {
        // The lock keeps a bank from being dissolved while it is read.
        return jdbc
                .sql(
                        "SELECT id FROM bank WHERE id IN (SELECT bank_id FROM bank_cell WHERE battery_id IN (:ids)) FOR KEY SHARE")
                .param("ids", batteryIds)
                .query((row, number) -> row.getLong(1))
                .list()
                .stream()
                .flatMap(id -> find(id).stream())
                .toList();
    }

    /** Keeps others from changing the bank's cells or rounds until the transaction ends. */
    Bank lock(long id) {
        jdbc.sql("SELECT FROM bank WHERE id = ? FOR NO KEY UPDATE")
                .param(id)
                .query()
                .listOfRows();
        return require(id);
    }

    /** Returns the bank that a list is asked for. */
    Bank chosenIn(ListQuery query) {
        return require(query.wholeNumber("bank", 0, 1, Integer.MAX_VALUE));
    }

    public Bank require(long id) {
        return find(id).orElseThrow(() -> RefusedException.notFound("bank.error.notFound", id));
    }

    private Optional<Bank> find(long id) {
        List<Long> ids = jdbc.sql("SELECT battery_id FROM bank_cell WHERE bank_id = ? ORDER BY position")
                .param(id)
                .query((row, number) -> row.getLong(1))
                .list();
        return jdbc.sql("SELECT name FROM bank WHERE id = ? AND removed_cells IS NULL")
                .param(id)
                .query(String.class)
                .optional()
                .filter(unused -> !ids.isEmpty())
                .map(name -> new Bank(id, name, batteries.withIds(ids)))
                .filter(Bank::isVisible);
    }

    public Optional<Place> placeOf(Battery battery) {
        return jdbc.sql("SELECT bank_id, name, position FROM bank_cell JOIN bank ON id = bank_id WHERE battery_id = ?")
                .param(battery.id())
                .query(Place.class)
                .optional()
                .filter(place ->
                        Caller.current().seesEverySite() || find(place.bankId()).isPresent());
    }
}
