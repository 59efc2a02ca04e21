package org.cellbench.service.eventlog;

import static java.util.Objects.requireNonNullElse;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.util.List;
import org.cellbench.diagnostics.banks.BankAction;
import org.cellbench.diagnostics.capacity.CapacityVerdict;
import org.cellbench.diagnostics.fleet.Cause;
import org.cellbench.diagnostics.fleet.Task;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.alerts.AlertKind;
import org.jspecify.annotations.Nullable;

/** Reads an event from its row of the log. */
final class EventRows {
    private EventRows() {}

    static LoggedEvent read(ResultSet row) throws SQLException {
        return new LoggedEvent(
                row.getLong("id"),
                EventType.valueOf(row.getString("type")),
                row.getTimestamp("at").toInstant(),
                row.getString("battery"),
                row.getString("site"),
                row.getString("asset"),
                row.getObject("bank_id", Long.class),
                row.getString("bank"),
                row.getBoolean("simulated"),
                row.getObject("run_id") == null ? null : run(row),
                row.getObject("discharge_id") == null ? null : discharge(row),
                row.getObject("task") == null ? null : task(row),
                row.getObject("alert_id") == null ? null : alert(row));
    }

    private static LoggedEvent.EventRun run(ResultSet row) throws SQLException {
        String followed = row.getString("verdict");
        return new LoggedEvent.EventRun(
                row.getLong("run_id"),
                Procedure.valueOf(row.getString("procedure")),
                row.getTimestamp("started_at").toInstant(),
                row.getString("work_order"),
                row.getBoolean("voided"),
                followed == null ? null : requireNonNullElse(row.getString("own_verdict"), followed),
                followed,
                amps(row, "cca_estimate"),
                amps(row, "cca_low"),
                amps(row, "cca_high"),
                row.getObject("rest_volts", Double.class),
                row.getObject("capacity_share", Double.class));
    }

    private static @Nullable Long amps(ResultSet row, String column) throws SQLException {
        Float amps = row.getObject(column, Float.class);
        return amps == null ? null : amps.longValue();
    }

    private static LoggedEvent.EventDischarge discharge(ResultSet row) throws SQLException {
        return new LoggedEvent.EventDischarge(
                row.getLong("discharge_id"),
                row.getObject("day", LocalDate.class),
                row.getBoolean("voided"),
                CapacityVerdict.valueOf(row.getString("verdict")),
                row.getObject("capacity_share", Double.class),
                List.of((Integer[]) row.getArray("limiting_cells").getArray()));
    }

    private static LoggedEvent.EventTask task(ResultSet row) throws SQLException {
        String previous = row.getString("previous_task");
        Timestamp dueAt = row.getTimestamp("due_at");
        String bankAction = row.getString("bank_action");
        return new LoggedEvent.EventTask(
                Task.valueOf(row.getString("task")),
                previous == null ? null : Task.valueOf(previous),
                Cause.valueOf(row.getString("cause")),
                dueAt == null ? null : dueAt.toInstant(),
                bankAction == null ? null : BankAction.valueOf(bankAction));
    }

    private static LoggedEvent.EventAlert alert(ResultSet row) throws SQLException {
        return new LoggedEvent.EventAlert(
                row.getLong("alert_id"),
                AlertKind.valueOf(row.getString("alert_kind")),
                row.getString("cause"),
                row.getString("tester"),
                row.getObject("channel", Integer.class),
                row.getString("edge"));
    }
}
