package org.cellbench.service.banks;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.banks.Measure;
import org.cellbench.diagnostics.banks.ReadingsFile;
import org.cellbench.diagnostics.tables.Dates;
import org.cellbench.diagnostics.tables.UnreadableFileException;
import org.cellbench.service.audit.Action;
import org.cellbench.service.audit.Audit;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.support.InputCheck;
import org.cellbench.service.support.RefusedException;
import org.cellbench.service.support.Typed;
import org.cellbench.service.support.Uploaded;
import org.cellbench.service.words.Words;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** The voltages and resistances that someone took on a round, typed or imported. */
@Service
@Transactional(rollbackFor = IOException.class)
public class Readings {
    private static final double MOST_VOLTS_PER_CELL = 5;
    private static final double LEAST_OHMS = 1e-6;
    private static final double MOST_OHMS = 10;
    private static final Pattern NUMBERED_CELL =
            Pattern.compile("(?i)(?:#|c|cell|c[eé]lula|elemento|bloc[ko])? ?(\\d{1,4})(?:[.,]0+)?");

    /** What the bank was doing; voltages are compared only within one. */
    public enum State {
        FLOAT,
        REST;

        Measure measure() {
            return this == FLOAT ? Measure.FLOAT_VOLTS : Measure.REST_VOLTS;
        }

        static State named(@Nullable String name) {
            return Optional.ofNullable(Typed.choice("state", name, List.of(values())))
                    .orElseThrow(() -> RefusedException.invalid("state", Words.of("banks.sayWhetherBankWas")));
        }
    }

    /** {@code where} names it in an error. */
    public record Entry(
            String where,
            int position,
            LocalDate day,
            @Nullable Double volts,
            @Nullable Double ohms) {}

    /** {@code enteredAt} places a reading among the runs of the same day. */
    public record Stored(long batteryId, LocalDate day, Measure measure, double value, Instant enteredAt) {
        public Instant at(ZoneId zone) {
            return LocalDate.ofInstant(enteredAt, zone).equals(day)
                    ? enteredAt
                    : day.atTime(LocalTime.NOON).atZone(zone).toInstant();
        }
    }

    private record Saved(int readings, List<LocalDate> days) {}

    private final JdbcClient jdbc;
    private final Clock clock;

    private final Audit audit;

    Readings(JdbcClient jdbc, Audit audit, Clock clock) {
        this.audit = audit;
        this.jdbc = jdbc;
        this.clock = clock;
    }

    LocalDate today(Bank bank) {
        return LocalDate.ofInstant(clock.instant(), bank.first().site().zone());
    }

    /** All or none. A cell's reading of the same day is replaced, so saving again is harmless. Returns how many. */
    public int save(Bank bank, State state, List<Entry> entries) {
        check(bank, entries);
        for (Entry entry : entries) {
            put(bank.at(entry.position()), entry.day(), state.measure(), entry.volts());
            put(bank.at(entry.position()), entry.day(), Measure.METER_OHMS, entry.ohms());
        }
        audit.note(
                Action.CHANGED,
                bank.audited(),
                Audit.describe(new Saved(
                        entries.size(),
                        entries.stream().map(Entry::day).distinct().sorted().toList())));
        return entries.size();
    }

    /** What is not among the entries goes, so that a field can be emptied. */
    int replaceRound(Bank bank, LocalDate day, State was, State state, List<Entry> entries) {
        jdbc.sql(
                        "DELETE FROM cell_reading WHERE battery_id IN (:ids) AND day = :day AND measure IN (:volts, 'METER_OHMS')")
                .params(Map.of(
                        "ids",
                        bank.cells().stream().map(Battery::id).toList(),
                        "day",
                        day,
                        "volts",
                        was.measure().name()))
                .update();
        return save(bank, state, entries);
    }

    /** {@code day} is for a file with no dates. */
    int importFile(Bank bank, Uploaded file, State state, @Nullable LocalDate day, @Nullable String dateOrder)
            throws IOException {
        try {
            return save(
                    bank,
                    state,
                    ReadingsFile.read(file.path(), Typed.choice("dateOrder", dateOrder, List.of(Dates.Order.values())))
                            .stream()
                            .map(row -> new Entry(
                                    Words.of("banks.line", row.line()),
                                    position(bank, row),
                                    requireNonNullElse(row.date(), requireNonNullElse(day, today(bank))),
                                    row.volts(),
                                    row.ohms()))
                            .toList());
        } catch (UnreadableFileException e) {
            throw RefusedException.unreadable(e, "");
        }
    }

    private static int position(Bank bank, ReadingsFile.Entry row) {
        Matcher number = NUMBERED_CELL.matcher(row.cell());
        String tagKey = Battery.keyOf(row.cell());
        return IntStream.rangeClosed(1, bank.cells().size())
                .filter(position -> bank.at(position).tagKey().equals(tagKey))
                .findFirst()
                .orElseGet(() -> number.matches() ? Integer.parseInt(number.group(1)) : 0);
    }

    private void check(Bank bank, List<Entry> entries) {
        double mostVolts = MOST_VOLTS_PER_CELL * bank.first().rating().cells();
        InputCheck check = new InputCheck();
        Set<String> seen = new HashSet<>();
        for (Entry entry : entries) {
            String where = entry.where();
            String field = "cell" + entry.position();
            if (entry.position() < 1 || entry.position() > bank.cells().size()) {
                check.problem(
                        where,
                        Words.of("banks.namesNoCellOfThis", where, bank.cells().size()));
            } else if (!seen.add(entry.position() + " " + entry.day())) {
                check.problem(where, Words.of("banks.repeatsCellForSame", where, entry.position()));
            }
            if (entry.day().isAfter(today(bank)) || entry.day().isBefore(LocalDate.EPOCH)) {
                check.problem("date", Words.of("banks.dateIsInFuture", entry.day()));
            }
            check.optionalNumber(field, Words.of("banks.voltageValue", where), entry.volts(), -mostVolts, mostVolts);
            Double ohms = entry.ohms();
            check.optionalNumber(
                    field,
                    Words.of("banks.resistanceInM", where),
                    ohms == null ? null : ohms * 1000,
                    LEAST_OHMS * 1000,
                    MOST_OHMS * 1000);
        }
        check.refuseIfAny();
    }

    private void put(Battery cell, LocalDate day, Measure measure, @Nullable Double value) {
        if (value != null) {
            jdbc.sql(
                            "INSERT INTO cell_reading VALUES (?, ?, ?, ?, ?) ON CONFLICT (battery_id, day, measure) DO UPDATE SET value = excluded.value, entered_at = excluded.entered_at")
                    .params(cell.id(), day, measure.name(), value, Timestamp.from(clock.instant()))
                    .update();
        }
    }

    /** Oldest first. */
    public List<Stored> of(List<Battery> cells) {
        return jdbc.sql("SELECT * FROM cell_reading WHERE battery_id IN (:ids) ORDER BY day")
                .param("ids", cells.stream().map(Battery::id).toList())
                .query(Stored.class)
                .list();
    }
}
