package org.cellbench.service.vehicles;

import static java.util.Objects.requireNonNull;

import java.sql.Timestamp;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.cellbench.protocol.WireName;
import org.cellbench.service.audit.AuditAction;
import org.cellbench.service.audit.AuditLog;
import org.cellbench.service.input.FormValues;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.standings.Standings;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Records the times that a vehicle would not start. */
@Service
public record Breakdowns(JdbcClient jdbc, Standings standings, VehicleStandings renewal, AuditLog audit, Clock clock) {
    private static final int NOTE_CHARS = 200;

    public enum Kind implements WireName {
        NO_START,
        JUMP_START
    }

    /** {@code at} defaults to now. */
    public record BreakdownInput(
            @Nullable String kind,
            @Nullable String at,
            @Nullable String note) {}

    public record Breakdown(
            long id, Kind kind, Instant at, @Nullable String note, String enteredBy) {
        public String text() {
            return Messages.of("breakdownKind." + kind) + (note == null ? "" : ": " + note);
        }
    }

    /** Returns them newest first. */
    public List<Breakdown> of(Vehicle vehicle) {
        return jdbc.sql(
                        "SELECT *, happened_at AS at FROM breakdown WHERE vehicle_id = ? ORDER BY happened_at DESC, id DESC")
                .param(vehicle.id())
                .query(Breakdown.class)
                .list();
    }

    public void add(Vehicle vehicle, BreakdownInput input) {
        InputCheck check = new InputCheck();
        Kind kind = FormValues.choice("kind", input.kind(), Kind.values());
        if (kind == null) {
            check.problem("kind", "error.choice", "kind", "no_start, jump_start");
        }
        Instant at = check.pastTime("at", input.at(), vehicle.timeZone(), clock.instant());
        String note = check.optionalLine("note", "battery.input.notes", input.note(), NOTE_CHARS);
        check.refuseIfAny();
        standings.inLockedTransaction(() -> {
            jdbc.sql("INSERT INTO breakdown (vehicle_id, kind, happened_at, entered_by, note) VALUES (?, ?, ?, ?, ?)")
                    .params(
                            vehicle.id(),
                            requireNonNull(kind).name(),
                            Timestamp.from(at),
                            Caller.current().name())
                    .param(note)
                    .update();
            audit.record(AuditAction.CHANGED, vehicle.auditTarget(), "breakdown: " + kind.wireName() + ", " + at);
            renewal.renew(vehicle.id());
        });
    }

    void remove(Vehicle vehicle, long id) {
        Breakdown gone = of(vehicle).stream()
                .filter(each -> each.id() == id)
                .findFirst()
                .orElseThrow(() -> RefusedException.notFound("breakdown.error.notFound", id));
        standings.inLockedTransaction(() -> {
            jdbc.sql("DELETE FROM breakdown WHERE id = ?").param(id).update();
            audit.record(
                    AuditAction.CHANGED,
                    vehicle.auditTarget(),
                    "breakdown removed: " + gone.kind().wireName() + ", " + gone.at());
            renewal.renew(vehicle.id());
        });
    }
}
