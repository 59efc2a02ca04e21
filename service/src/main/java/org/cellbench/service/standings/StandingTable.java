package org.cellbench.service.standings;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.jdbc.core.namedparam.SqlParameterSourceUtils;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Writes standings, with their tallies, points and words. The caller holds the lock of {@link Standings}. */
@Component
record StandingTable(
        JdbcClient jdbc, NamedParameterJdbcTemplate batches, MedianPoints points, ApplicationEventPublisher events) {
    /** This reads only the battery's own row, since reading anything else may be what failed. */
    private static final String NOT_ASSESSED = """
            INSERT INTO standing (battery_id, task, cause, health, has_forecast, starter, cell,
                                  simulated, tag_key, site_id, asset, make, model, model_key, installed_on, retired, status, price)
            SELECT id, 'RETEST', 'NOT_ASSESSED', 'UNKNOWN', false, false,
                   CASE WHEN EXISTS (SELECT FROM bank_cell WHERE battery_id = b.id) THEN 'UNKNOWN' END,
                   simulated, tag_key, site_id, (SELECT name FROM asset WHERE id = b.asset_id),
                   make, model, model_key, installed_on, retired_on IS NOT NULL, status, price
            FROM battery b WHERE id = ANY (?) AND NOT EXISTS (SELECT FROM standing WHERE battery_id = b.id)""";

    /** A battery that has none of the rows is written as not assessed. */
    void replace(Collection<Long> batteryIds, List<Map<String, @Nullable Object>> rows) {
        long[] ids = batteryIds.stream().mapToLong(id -> id).toArray();
        tally(ids, -1);
        Map<Long, String> before =
                causes("DELETE FROM standing WHERE battery_id = ANY (?) RETURNING battery_id, cause", ids);
        if (!rows.isEmpty()) {
            Set<String> columns = rows.get(0).keySet();
            batches.batchUpdate(
                    "INSERT INTO standing (" + String.join(", ", columns) + ") VALUES (:" + String.join(", :", columns)
                            + ")",
                    SqlParameterSourceUtils.createBatch(rows));
        }
        if (rows.size() < ids.length) {
            jdbc.sql(NOT_ASSESSED).param(ids).update();
        }
        tally(ids, 1);
        points.renew(ids);
        renewWords(ids);
        events.publishEvent(new StandingsRenewed(List.copyOf(batteryIds)));
        Map<Long, String> changed = causes("SELECT battery_id, cause FROM standing WHERE battery_id = ANY (?)", ids);
        changed.entrySet().removeAll(before.entrySet());
        if (!changed.isEmpty()) {
            events.publishEvent(new TasksChanged(List.copyOf(changed.keySet())));
        }
    }

    private Map<Long, String> causes(String sql, long[] ids) {
        Map<Long, String> byBattery = new HashMap<>();
        jdbc.sql(sql).param(ids).query(row -> {
            byBattery.put(row.getLong(1), row.getString(2));
        });
        return byBattery;
    }

    private void tally(long[] ids, int sign) {
        jdbc.sql("SELECT tally_standings(?, ?)").param(ids).param(sign).query().listOfRows();
    }

    /** The run list searches these words, so that runs need no index of their text. */
    private void renewWords(long[] batteryIds) {
        jdbc.sql("""
                INSERT INTO run_words
                SELECT b.id, (SELECT coalesce(string_agg(folded(word), ' ' ORDER BY word), '') FROM (
                                  SELECT DISTINCT unnest(ARRAY[tag, a.name, work_order, started_by]) COLLATE "C"
                                  FROM run LEFT JOIN asset a ON a.id = asset_id WHERE battery_id = b.id) own (word))
                FROM unnest(?::bigint[]) AS b (id)
                ON CONFLICT (battery_id) DO UPDATE SET words = excluded.words WHERE run_words.words <> excluded.words""").param(batteryIds).update();
    }
}
