package org.cellbench.service.standings;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cellbench.service.runviews.RunSearch;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.jdbc.core.namedparam.SqlParameterSourceUtils;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** Writes standings, with their tallies, points and words. The caller holds the lock of {@link Standings}. */
@Repository
class StandingTable {
    /** From the battery's own row alone, since whatever else is read of it may be what fails. */
    private static final String NOT_ASSESSED = """
            INSERT INTO standing (battery_id, task, cause, health, has_forecast, starter, cell,
                                  simulated, tag_key, site_id, asset, make, model, model_key, installed_on, retired)
            SELECT id, 'RETEST', 'NOT_ASSESSED', 'UNKNOWN', false, false,
                   CASE WHEN EXISTS (SELECT FROM bank_cell WHERE battery_id = b.id) THEN 'UNKNOWN' END,
                   simulated, tag_key, site_id, asset, make, model, model_key, installed_on, retired_on IS NOT NULL
            FROM battery b WHERE id = ANY (?) AND NOT EXISTS (SELECT FROM standing WHERE battery_id = b.id)""";

    private final JdbcClient jdbc;
    private final NamedParameterJdbcTemplate batches;
    private final MedianPoints points;
    private final RunSearch search;

    StandingTable(JdbcClient jdbc, NamedParameterJdbcTemplate batches, MedianPoints points, RunSearch search) {
        this.jdbc = jdbc;
        this.batches = batches;
        this.points = points;
        this.search = search;
    }

    /** A battery that has none of the rows is written as not assessed. */
    void replace(Collection<Long> batteryIds, List<Map<String, @Nullable Object>> rows) {
        long[] ids = batteryIds.stream().mapToLong(id -> id).toArray();
        tally(ids, -1);
        jdbc.sql("DELETE FROM standing WHERE battery_id = ANY (?)").param(ids).update();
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
        search.renewWords(ids);
    }

    private void tally(long[] ids, int sign) {
        jdbc.sql("SELECT tally_standings(?, ?)").param(ids).param(sign).query().listOfRows();
    }
}
