package org.cellbench.service.runs;

import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.cellbench.diagnostics.capacity.Capacity;
import org.cellbench.diagnostics.capacity.CapacityVerdict;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.protocol.Procedure;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** The few figures of each closed run that are compared over time, or between cells. */
@Repository
public class Measurements {
    private static final int NEWEST_OF_EACH_PROCEDURE = 500;

    /**
     * A figure that the run did not give is null. Unscaled CCA is for k = 1, so that a new k is no change.
     *
     * @param openedAtAmps the current that was cut where {@code loadTestOhms} was measured
     */
    public record Measurement(
            long runId,
            long batteryId,
            Instant at,
            boolean simulated,
            @Nullable Procedure procedure,
            boolean completed,
            boolean hasSamples,
            @Nullable Double restVolts,
            @Nullable Verdict verdict,
            @Nullable Double loadTestRestVolts,
            @Nullable Double ccaLow,
            @Nullable Double ccaEstimate,
            @Nullable Double ccaHigh,
            @Nullable String ccaMethod,
            @Nullable Double tempC,
            @Nullable Double unscaledCcaLow,
            @Nullable Double unscaledCcaEstimate,
            @Nullable Double unscaledCcaHigh,
            @Nullable Double loadTestOhms,
            @Nullable Double openedAtAmps,
            @Nullable Double pulseOhms,
            @Nullable CapacityVerdict capacityVerdict,
            @Nullable Double capacityShare,
            @Nullable Capacity capacity) {}

    private final JdbcClient jdbc;

    Measurements(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** Oldest first. A flat battery's CCA and resistance show its charge, not its age, and are left out. */
    public List<Measurement> of(Collection<Long> batteryIds) {
        return jdbc.sql("""
                SELECT r.id, b.id, r.started_at, r.simulated, r.procedure, r.completed, r.has_samples, r.rest_volts,
                       v.verdict, v.rest_volts, v.cca_low, v.cca_estimate, v.cca_high, v.method,
                       CASE WHEN strong THEN v.temp_c END, CASE WHEN strong THEN v.cca_low / v.k END,
                       CASE WHEN strong THEN v.cca_estimate / v.k END, CASE WHEN strong THEN v.cca_high / v.k END,
                       CASE WHEN strong THEN v.r0_ohms END, coalesce(v.second_level_amps, v.load_amps), r.pulse_r0_ohms,
                       c.verdict, c.share, c.content
                FROM unnest(?::bigint[]) AS b (id)
                JOIN LATERAL (SELECT id, started_at, simulated, procedure, rest_volts, pulse_r0_ohms,
                                     state = 'COMPLETE' AND outcome = 'COMPLETED' AS completed, samples_removed_at IS NULL AS has_samples,
                                     row_number() OVER (PARTITION BY procedure ORDER BY started_at DESC, id DESC) AS age
                              FROM run WHERE battery_id = b.id AND state <> 'OPEN' AND NOT voided) r ON r.age <= ?
                LEFT JOIN LATERAL (SELECT *, cca_estimate IS NOT NULL AND verdict <> 'CHARGE_AND_RETEST' AS strong,
                                          (thresholds ->> 'k')::float8 AS k
                                   FROM result WHERE run_id = r.id OFFSET 0) v ON true
                LEFT JOIN LATERAL (SELECT * FROM capacity_result
                                   WHERE run_id = r.id AND share IS NOT NULL AND v.verdict IS NULL OFFSET 0) c ON true
                ORDER BY r.started_at, r.id""")
                .param(batteryIds.stream().mapToLong(id -> id).toArray())
                .param(NEWEST_OF_EACH_PROCEDURE)
                .query((row, number) -> read(new Fields(row)))
                .list();
    }

    private static Measurement read(Fields row) throws SQLException {
        return new Measurement(
                row.id(),
                row.id(),
                row.time(),
                row.flag(),
                row.code(Procedure.class),
                row.flag(),
                row.flag(),
                row.number(),
                row.code(Verdict.class),
                row.number(),
                row.number(),
                row.number(),
                row.number(),
                row.text(),
                row.number(),
                row.number(),
                row.number(),
                row.number(),
                row.number(),
                row.number(),
                row.number(),
                row.code(CapacityVerdict.class),
                row.number(),
                Optional.ofNullable(row.text()).map(CapacityResult::read).orElse(null));
    }

    /** The measured ones if any of them has a result, else the simulated: the two are never compared. */
    public static List<Measurement> ofOneKind(List<Measurement> all) {
        List<Measurement> judged = all.stream()
                .filter(each -> each.verdict() != null || each.capacityVerdict() != null)
                .toList();
        boolean simulated = (judged.isEmpty() ? all : judged).stream().allMatch(Measurement::simulated);
        return all.stream().filter(each -> each.simulated() == simulated).toList();
    }
}
