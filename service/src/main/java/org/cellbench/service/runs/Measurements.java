package org.cellbench.service.runs;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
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

    /** A figure that the run did not give is null. Unscaled CCA is for k = 1, so that a new k is no change. */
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
            @Nullable Double ccaHigh,
            @Nullable Double tempC,
            @Nullable Double unscaledCcaLow,
            @Nullable Double unscaledCcaHigh,
            @Nullable Double loadTestOhms,
            @Nullable Double pulseOhms,
            @Nullable CapacityVerdict capacityVerdict,
            @Nullable Double capacityShare,
            @Nullable Double capacityAh,
            @Nullable Double capacityAmps) {}

    private final JdbcClient jdbc;

    Measurements(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** Oldest first. A flat battery's CCA and resistance show its charge, not its age, and are left out. */
    public List<Measurement> of(Collection<Long> batteryIds) {
        return jdbc.sql("""
                SELECT r.id AS run_id, r.battery_id, r.started_at AS at, r.simulated, r.procedure,
                               v.verdict, v.rest_volts AS load_test_rest_volts, v.cca_low, v.cca_high, c.share AS capacity_share,
                       r.state = 'COMPLETE' AND r.outcome = 'COMPLETED' AS completed, r.samples_removed_at IS NULL AS has_samples, r.rest_volts, x.temp_c,
                       x.cca_low / (x.thresholds ->> 'k')::float8 AS unscaled_cca_low,
                       x.cca_high / (x.thresholds ->> 'k')::float8 AS unscaled_cca_high,
                       x.r0_ohms AS load_test_ohms, r.pulse_r0_ohms AS pulse_ohms,
                       c.verdict AS capacity_verdict, c.share * c.rated_ah AS capacity_ah,
                       (c.content ->> 'meanAmps')::float8 AS capacity_amps
                FROM unnest(?::bigint[]) AS b (id)
                JOIN LATERAL (SELECT *, row_number() OVER (PARTITION BY procedure ORDER BY started_at DESC, id DESC) AS age
                                      FROM run WHERE battery_id = b.id AND state <> 'OPEN' AND NOT voided) r ON r.age <= ?
                        LEFT JOIN result v ON v.run_id = r.id
                LEFT JOIN result x ON x.run_id = r.id AND x.cca_estimate IS NOT NULL AND x.verdict <> 'CHARGE_AND_RETEST'
                LEFT JOIN capacity_result c ON c.run_id = r.id AND c.share IS NOT NULL
                ORDER BY r.started_at, r.id""")
                .param(batteryIds.stream().mapToLong(id -> id).toArray())
                .param(NEWEST_OF_EACH_PROCEDURE)
                .query(Measurement.class)
                .list();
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
