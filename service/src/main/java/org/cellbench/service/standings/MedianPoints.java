package org.cellbench.service.standings;

import java.time.Clock;
import java.time.LocalDate;
import java.time.ZoneOffset;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Stores each battery's points for the fleet's {@link Medians}, and marks the medians that become stale. */
@Component
public record MedianPoints(JdbcClient jdbc, Clock clock) {
    private static final int MONTHS = 24;

    /** Only changed points are written, so a new test does not make past months' medians stale. */
    private static final String RENEW = """
            WITH own AS MATERIALIZED (
                SELECT b.id, b.site_id, f.simulated, coalesce(f.make_key, '') AS make_key, coalesce(f.model_key, '') AS model_key,
                       b.installed_on, b.retired_on, s.time_zone, (%s)::float8 AS rated
                FROM standing f JOIN battery b ON b.id = f.battery_id JOIN site s ON s.id = b.site_id
                WHERE f.battery_id = ANY (:ids) AND f.cause <> 'NOT_ASSESSED' AND f.status <> 'CUSTOMER'),
            test AS (
                SELECT own.id, own.installed_on, r.id AS run_id, r.started_at, (r.started_at AT TIME ZONE own.time_zone)::date AS day,
                       x.cca_estimate / own.rated AS share, x.verdict IN ('GOOD', 'GOOD_RECHARGE') AS good
                FROM own,
                     LATERAL (SELECT id, started_at FROM run
                              WHERE battery_id = own.id AND NOT voided AND simulated = own.simulated OFFSET 0) r,
                     LATERAL (SELECT cca_estimate, verdict FROM result WHERE run_id = r.id OFFSET 0) x
                WHERE own.rated IS NOT NULL AND x.cca_estimate IS NOT NULL AND x.verdict <> 'CHARGE_AND_RETEST'),
            fresh AS (
                SELECT id AS battery_id, site_id, value, step, good, simulated, series COLLATE "C", make_key, model_key
                FROM own JOIN (
                    (SELECT DISTINCT ON (id, step) id, 'MONTH' AS series, share AS value, good,
                            (date_part('year', day) * 12 + date_part('month', day) - 1)::integer AS step
                     FROM test WHERE day >= :firstDay ORDER BY id, step, started_at DESC, run_id DESC)
                    UNION ALL
                    SELECT id, 'AGE', avg(share), false, ((day - installed_on) / 182.625::float8)::integer
                    FROM test WHERE day >= installed_on GROUP BY 1, 5
                    UNION ALL
                    SELECT id, 'LIFE', (retired_on - installed_on) / 30.4375::float8, false, 0
                    FROM own WHERE retired_on IS NOT NULL AND installed_on IS NOT NULL) points USING (id)),
            old AS (SELECT ctid AS place, * FROM fleet_point WHERE battery_id = ANY (:ids)),
            changed AS (
                SELECT * FROM old FULL JOIN (SELECT true AS is_fresh, * FROM fresh) fresh
                    USING (battery_id, site_id, value, step, good, simulated, series, make_key, model_key)
                WHERE place IS NULL OR is_fresh IS NULL),
            gone AS (DELETE FROM fleet_point WHERE ctid = ANY (ARRAY(SELECT place FROM changed WHERE place IS NOT NULL))),
            came AS (
                INSERT INTO fleet_point
                SELECT battery_id, site_id, value, step, good, simulated, series, make_key, model_key FROM changed WHERE is_fresh)
            INSERT INTO fleet_median (series, level, site_id, make_key, model_key, step, stale)
            SELECT series, 'FLEET', 0, '', '', step, true FROM changed WHERE series = 'MONTH' GROUP BY series, step
            UNION ALL SELECT series, 'SITE', site_id, '', '', step, true FROM changed WHERE series = 'MONTH' GROUP BY 1, 3, 6
            UNION ALL SELECT series, 'MAKE', 0, make_key, '', step, true FROM changed GROUP BY 1, 4, 6
            UNION ALL SELECT series, 'MODEL', 0, make_key, model_key, step, true FROM changed WHERE series <> 'MONTH' GROUP BY 1, 4, 5, 6
            UNION ALL SELECT series, 'SITE_MODEL', site_id, make_key, model_key, step, true FROM changed WHERE series <> 'MONTH'
                      GROUP BY 1, 3, 4, 5, 6
            ON CONFLICT (series, level, site_id, make_key, model_key, step) DO UPDATE SET stale = true WHERE NOT fleet_median.stale""".formatted(StandingQueries.RATED_SAE_CCA);

    /** Call this after writing the standings, under the same lock. */
    void renew(long[] batteryIds) {
        jdbc.sql(RENEW)
                .param("ids", batteryIds)
                .param("firstDay", monthOf(firstMonth()))
                .update();
    }

    /** Returns the step at which the trend begins. Earlier points are no longer used. */
    int firstMonth() {
        LocalDate today = LocalDate.ofInstant(clock.instant(), ZoneOffset.UTC);
        return today.getYear() * 12 + today.getMonthValue() - MONTHS;
    }

    public static LocalDate monthOf(int step) {
        return LocalDate.of(step / 12, step % 12 + 1, 1);
    }
}
