package org.cellbench.service.banks;

import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.cellbench.diagnostics.banks.Measure;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.input.FormValues;
import org.cellbench.service.input.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Stores the voltages and resistances of rounds. A reading belongs to a battery, not to a position. */
@Component
public record CellReadings(JdbcClient jdbc) {
    private static final double SAME_SHARE = 1e-9;

    /** What the bank was doing. Voltages are compared only within one state. */
    public enum State {
        FLOAT,
        REST;

        Measure measure() {
            return this == FLOAT ? Measure.FLOAT_VOLTS : Measure.REST_VOLTS;
        }

        static State named(@Nullable String name) {
            return Optional.ofNullable(FormValues.choice("state", name, values()))
                    .orElseThrow(() -> RefusedException.invalid("state", "round.error.noState"));
        }
    }

    /** {@code enteredAt} places a reading among the runs of the same day. */
    public record Stored(
            long batteryId,
            LocalDate day,
            State state,
            Measure measure,
            double value,
            @Nullable Double tempC,
            Instant enteredAt) {
        public Instant at(ZoneId zone) {
            return LocalDate.ofInstant(enteredAt, zone).equals(day)
                    ? enteredAt
                    : day.atTime(LocalTime.NOON).atZone(zone).toInstant();
        }

        /** Allows for a tiny difference, since milliohms that went through a form may be rounded. */
        boolean reads(@Nullable Double other) {
            return other != null && Math.abs(other - value) <= SAME_SHARE * Math.abs(value);
        }

        Round round() {
            return new Round(day, state);
        }
    }

    /** Returns the readings oldest first. */
    public List<Stored> of(List<Battery> cells) {
        return ofIds(cells.stream().map(Battery::id).toList());
    }

    List<Stored> ofIds(Collection<Long> batteryIds) {
        return jdbc.sql("SELECT * FROM cell_reading WHERE battery_id IN (:ids) ORDER BY day, entered_at")
                .param("ids", batteryIds)
                .query(Stored.class)
                .list();
    }

    /** Saving an unchanged reading keeps the time at which it was first entered. */
    void put(Stored reading) {
        jdbc.sql("""
                        INSERT INTO cell_reading AS old (battery_id, day, state, measure, value, entered_at, temp_c)
                        VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT (battery_id, day, state, measure) DO UPDATE
                        SET value = excluded.value, temp_c = excluded.temp_c, entered_at = excluded.entered_at
                        WHERE (old.value, old.temp_c) IS DISTINCT FROM (excluded.value, excluded.temp_c)""")
                .params(
                        reading.batteryId(),
                        reading.day(),
                        reading.state().name(),
                        reading.measure().name(),
                        reading.value(),
                        Timestamp.from(reading.enteredAt()))
                .param(7, reading.tempC(), Types.DOUBLE)
                .update();
    }

    void remove(Stored reading) {
        jdbc.sql("DELETE FROM cell_reading WHERE (battery_id, day, state, measure) = (?, ?, ?, ?)")
                .params(
                        reading.batteryId(),
                        reading.day(),
                        reading.state().name(),
                        reading.measure().name())
                .update();
    }

    /** Moves the readings dated after the replacement to the new cell, except where it has its own. */
    void handOver(Battery old, Battery fresh, LocalDate replacedOn) {
        jdbc.sql("""
                        UPDATE cell_reading r SET battery_id = :fresh WHERE battery_id = :old AND day > :day
                        AND NOT EXISTS (SELECT FROM cell_reading own
                                        WHERE (own.battery_id, own.day, own.state, own.measure) = (:fresh, r.day, r.state, r.measure))""")
                .param("old", old.id())
                .param("fresh", fresh.id())
                .param("day", replacedOn)
                .update();
    }
}
