package org.cellbench.service.vehicles;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.LocalDate;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.fleet.Health;
import org.cellbench.diagnostics.fleet.Task;
import org.cellbench.diagnostics.vehicles.Member;
import org.cellbench.service.standings.StandingQueries;
import org.jspecify.annotations.Nullable;

/** A battery that serves a vehicle, with its standing. The CCA figures are null unless its latest test showed its strength. */
record MemberRow(
        long vehicleId,
        String tag,
        Chemistry chemistry,
        int cells,
        @Nullable LocalDate installedOn,
        boolean simulated,
        boolean customers,
        boolean inBank,
        Task task,
        Health health,
        @Nullable Instant dueAt,
        @Nullable Instant testedAt,
        @Nullable String method,
        @Nullable Double lowShare,
        @Nullable Double share,
        @Nullable Double highShare) {

    static final String OF_VEHICLES = """
            SELECT v.id AS vehicle_id, b.tag, b.chemistry, b.cells, b.installed_on, b.simulated, b.status = 'CUSTOMER' AS customers,
                   f.cell IS NOT NULL AS in_bank, %s AS task, f.health, f.due_at, test.started_at AS tested_at, test.method,
                   f.cca_low_share AS low_share, f.cca_share AS share, f.cca_high_share AS high_share
            FROM %s JOIN standing f ON f.battery_id = b.id AND NOT f.retired
                LEFT JOIN LATERAL (SELECT started_at, method FROM run r JOIN result x ON x.run_id = r.id
                                   WHERE r.id = f.run_id AND v.wiring IS DISTINCT FROM 'SINGLE' AND f.verdict <> 'CHARGE_AND_RETEST' OFFSET 0) test ON true
            WHERE v.id = ANY (:ids) ORDER BY b.tag_key""".formatted(StandingQueries.TASK, VehicleRuns.MEMBERS);

    Member asMember(Member.@Nullable Rest rest) {
        Member.Strength strength = testedAt == null || share == null
                ? null
                : new Member.Strength(
                        testedAt, requireNonNull(method), requireNonNull(lowShare), share, requireNonNull(highShare));
        return new Member(tag, chemistry, cells, installedOn, health, strength, rest);
    }
}
