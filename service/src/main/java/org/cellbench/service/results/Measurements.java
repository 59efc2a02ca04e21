package org.cellbench.service.results;

import static java.util.Objects.requireNonNull;

import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.cellbench.diagnostics.capacity.Capacity;
import org.cellbench.diagnostics.capacity.CapacityVerdict;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.database.ColumnReader;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import tools.jackson.databind.json.JsonMapper;

/** Loads the few figures of each closed run that are compared over time, or between cells. */
@Component
public record Measurements(JdbcClient jdbc) {
    private static final int NEWEST_OF_EACH_PROCEDURE = 500;
    /** A load with half or twice the resistors differs by more than this. A battery's ageing changes it less. */
    private static final double LIKE_LOAD_SHARE = 0.25;

    /**
     * Returns the runs oldest first, without the simulated runs of a real battery. A flat battery's CCA and resistance
     * are left out too, since they show its charge rather than its age.
     */
    public List<Measurement> of(Collection<Long> batteryIds) {
        return jdbc.sql("""
                SELECT r.id, b.id, r.started_at, r.simulated, r.procedure, r.completed, r.has_samples, r.typed, r.instrument, r.old, r.rest_volts,
                       v.verdict, v.rest_volts, v.cca_low, v.cca_estimate, v.cca_high, v.method,
                       CASE WHEN strong THEN v.temp_c END, CASE WHEN strong THEN v.cca_low / v.k END,
                       CASE WHEN strong THEN v.cca_estimate / v.k END, CASE WHEN strong THEN v.cca_high / v.k END,
                       CASE WHEN strong THEN v.r0_ohms END, coalesce(v.second_level_amps, v.load_amps), r.pulse_r0_ohms,
                       c.verdict, c.capacity_share, c.content
                FROM unnest(?::bigint[]) AS b (id)
                JOIN LATERAL (SELECT id, started_at, simulated, procedure, rest_volts, pulse_r0_ohms,
                                     state = 'COMPLETE' AND outcome = 'COMPLETED' AS completed, samples_removed_at IS NULL AND NOT typed AS has_samples, typed, instrument,
                                             typed AND file_name IS NOT NULL AND started_at < heard_at - interval '7 days' AS old,
                                     row_number() OVER (PARTITION BY procedure ORDER BY started_at DESC, id DESC) AS age
                              FROM run WHERE battery_id = b.id AND state <> 'OPEN' AND NOT voided
                              AND (NOT simulated OR (SELECT simulated FROM battery WHERE id = b.id))) r ON r.age <= ?
                LEFT JOIN LATERAL (SELECT *, cca_estimate IS NOT NULL AND verdict <> 'CHARGE_AND_RETEST' AS strong,
                                          (thresholds ->> 'k')::float8 AS k
                                   FROM result WHERE run_id = r.id AND aspect = 'CRANKING' OFFSET 0) v ON true
                LEFT JOIN LATERAL (SELECT * FROM result WHERE run_id = r.id AND capacity_share IS NOT NULL AND v.verdict IS NULL OFFSET 0) c ON true
                ORDER BY r.started_at, r.id""")
                .param(batteryIds.stream().mapToLong(id -> id).toArray())
                .param(NEWEST_OF_EACH_PROCEDURE)
                .query((row, number) -> read(new ColumnReader(row)))
                .list();
    }

    /** Returns the batteries whose latest test could not be graded. */
    public Set<Long> withUngradedTest(Collection<Long> batteryIds) {
        return jdbc.sql("""
                SELECT r.battery_id FROM run r JOIN battery b ON b.id = r.battery_id
                WHERE r.battery_id = ANY (?) AND r.failed_at IS NOT NULL AND NOT r.voided AND (b.simulated OR NOT r.simulated)
                AND r.procedure IN ('LOAD_TEST', 'CONDUCTANCE_TEST', 'CAPACITY_TEST') AND NOT EXISTS (
                    SELECT FROM run later WHERE later.battery_id = r.battery_id AND later.started_at > r.started_at
                    AND later.procedure = r.procedure AND later.simulated = r.simulated AND later.state = 'COMPLETE'
                    AND NOT later.voided AND later.failed_at IS NULL)""")
                .param(batteryIds.stream().mapToLong(id -> id).toArray())
                .query((row, number) -> row.getLong(1))
                .set();
    }

    private static Measurement read(ColumnReader row) throws SQLException {
        return new Measurement(
                row.id(),
                row.id(),
                row.time(),
                row.flag(),
                row.code(Procedure.class),
                row.flag(),
                row.flag(),
                row.flag(),
                row.text(),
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
                Optional.ofNullable(row.text())
                        .map(json -> JsonMapper.shared().readValue(json, Capacity.class))
                        .orElse(null));
    }

    /**
     * Returns the load tests whose current was near the latest one's, so that their resistances can be compared. The
     * voltage step grows less than the current does, so a lighter load would read as a rise.
     */
    public static List<Measurement> withSimilarLoad(List<Measurement> all) {
        List<Measurement> tests =
                all.stream().filter(each -> each.loadTestOhms() != null).toList();
        double amps =
                tests.isEmpty() ? 0 : requireNonNull(tests.get(tests.size() - 1).openedAtAmps());
        return tests.stream()
                .filter(each -> Math.abs(requireNonNull(each.openedAtAmps()) - amps) <= LIKE_LOAD_SHARE * amps)
                .toList();
    }

    /** Keeps either the measured or the simulated runs. The measured ones are kept if any has a result. */
    public static List<Measurement> measuredOrSimulated(List<Measurement> all) {
        List<Measurement> judged = all.stream()
                .filter(each -> each.verdict() != null || each.capacityVerdict() != null)
                .toList();
        boolean simulated = (judged.isEmpty() ? all : judged).stream().allMatch(Measurement::simulated);
        return all.stream().filter(each -> each.simulated() == simulated).toList();
    }
}
