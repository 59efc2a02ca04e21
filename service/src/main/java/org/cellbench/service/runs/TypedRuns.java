package org.cellbench.service.runs;

import static java.util.Objects.requireNonNull;

import java.sql.Timestamp;
import java.sql.Types;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.assets.Assets;
import org.cellbench.service.batteries.BatteryStatus;
import org.cellbench.service.roles.Caller;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Stores typed runs by SQL, since a spreadsheet may hold a hundred thousand. */
@Component
public record TypedRuns(JdbcClient jdbc, Assets assets, Clock clock) {
    private static final int LATEST_SEARCHED = 200;

    private static final String INSERT = """
            INSERT INTO run (typed, state, outcome, time_source, params, missing_messages, sample_count, heard_at, thresholds_version,
                             started_by, file_name, file_digest, imported_by, read_warnings,
                             battery_id, site_id, simulated, tag, tag_key,
                             run_key, procedure, started_at, figures, rest_volts, instrument, work_order, asset_id)
            SELECT true, 'COMPLETE', 'COMPLETED', 'TYPED', '{}', 0, 0, :now::timestamptz, :thresholds,
                   CASE WHEN file IS NULL THEN nullif(:user, '') END, file, CASE WHEN file IS NOT NULL THEN key END,
                   CASE WHEN file IS NOT NULL THEN :user END, CASE WHEN file IS NOT NULL THEN '[]'::jsonb END,
                   b.id, b.site_id, b.simulated, b.tag, b.tag_key,
                   key, procedure, at, figures, rest_volts, instrument, work_order, coalesce(named_asset, (
                       SELECT asset_id FROM fitting WHERE battery_id = b.id AND at BETWEEN fitted_at AND coalesce(removed_at, 'infinity')
                       ORDER BY fitted_at DESC, id DESC LIMIT 1))
            FROM unnest(:batteries::bigint[], :keys::text[], :procedures::text[], :times::timestamptz[], :figures::jsonb[],
                        :volts::float8[], :instruments::text[], :orders::text[], :assets::bigint[])
                     WITH ORDINALITY AS given (battery, key, procedure, at, figures, rest_volts, instrument, work_order, named_asset, place)
                 JOIN LATERAL (SELECT id, site_id, simulated, tag, tag_key FROM battery WHERE id = given.battery OFFSET 0) b ON true,
                 (SELECT :file::text) AS source (file)
            ORDER BY place ON CONFLICT DO NOTHING RETURNING id""";

    public record OfBattery(long batteryId, TypedRun run) {}

    /** What someone typed lately, which a form offers again. */
    public record Habit(
            Procedure procedure,
            @Nullable String instrument,
            @Nullable String startedBy,
            String site,
            BatteryStatus status) {}

    /** Returns the ids of the new runs, in order. The caller has them graded in the same transaction. */
    public List<Long> insert(List<OfBattery> runs, @Nullable String fileName, int thresholdsVersion) {
        Map<String, Long> assetIds = new HashMap<>();
        Function<Function<TypedRun, @Nullable Object>, String[]> column = value -> runs.stream()
                .map(each -> Objects.toString(value.apply(each.run()), null))
                .toArray(String[]::new);
        return jdbc.sql(INSERT)
                .param("now", Timestamp.from(clock.instant()))
                .param("thresholds", thresholdsVersion)
                .param("user", Caller.current().name())
                .param("file", fileName, Types.VARCHAR)
                .param(
                        "batteries",
                        runs.stream().mapToLong(OfBattery::batteryId).toArray())
                .param("keys", column.apply(TypedRun::key))
                .param("procedures", column.apply(run -> run.procedure().name()))
                .param("times", column.apply(TypedRun::at))
                .param("figures", column.apply(TypedRun::figuresJson))
                .param("volts", column.apply(TypedRun::restVolts))
                .param("instruments", column.apply(TypedRun::instrument))
                .param("orders", column.apply(TypedRun::workOrder))
                .param(
                        "assets",
                        column.apply(run -> run.asset() == null
                                ? null
                                : assetIds.computeIfAbsent(
                                        run.asset(),
                                        name -> requireNonNull(assets.findOrAdd(name))
                                                .id())))
                .query((row, number) -> row.getLong(1))
                .list();
    }

    /** Returns the run of each key that is stored, whichever battery it belongs to by now. */
    public Map<String, Long> findByKeys(List<String> keys) {
        Map<String, Long> ids = new HashMap<>();
        jdbc.sql(
                        "SELECT key, id FROM unnest(?::text[]) AS key, LATERAL (SELECT id FROM run WHERE tester_id IS NULL AND run_key = key LIMIT 1) r")
                .param(keys.toArray(String[]::new))
                .query(row -> {
                    ids.put(row.getString(1), row.getLong(2));
                });
        return ids;
    }

    /** Returns the latest runs that were typed into a form at the caller's sites, newest first. */
    public List<Habit> latest() {
        return jdbc.sql("""
                SELECT procedure, instrument, started_by, s.code AS site, b.status
                FROM (SELECT * FROM run WHERE typed AND file_name IS NULL AND %s ORDER BY id DESC LIMIT %d) r
                    JOIN site s ON s.id = r.site_id JOIN battery b ON b.id = r.battery_id
                ORDER BY r.id DESC""".formatted(Caller.current().sqlOnSites("site_id"), LATEST_SEARCHED))
                .query(Habit.class)
                .list();
    }
}
