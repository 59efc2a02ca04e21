package org.cellbench.service.standings;

import java.util.Arrays;
import java.util.List;
import org.cellbench.service.testing.TestService;
import org.springframework.jdbc.core.simple.JdbcClient;

/**
 * The fleet's figures the slow and obvious way: from batteries, runs and results, with no tally, point or copy.
 *
 * @param scope a condition on the batteries {@code b} and their sites {@code s}
 */
record ReferenceQueries(String scope) {
    static final String TASK = """
            CASE WHEN b.retired_on IS NOT NULL THEN 'RETIRED'
                 WHEN f.task IN ('RETEST', 'NONE') AND f.due_at < now() THEN 'OVERDUE'
                 WHEN f.task = 'NONE' AND f.due_at < now() + interval '7 days' THEN 'RETEST' ELSE f.task END""";

    static final String AGE = """
            CASE WHEN b.installed_on IS NULL THEN 'unknown' WHEN b.installed_on > current_date - interval '1 year' THEN 'under_1'
                 ELSE 'from_' || least(4, extract(year FROM age(b.installed_on)))::integer END""";

    private static final String FLEET =
            " FROM battery b JOIN site s ON s.id = b.site_id JOIN standing f ON f.battery_id = b.id ";
    private static final String STRENGTH = """
            JOIN run r ON r.battery_id = b.id AND NOT r.voided AND r.simulated = f.simulated AND b.rated_cca IS NOT NULL
            JOIN result x ON x.run_id = r.id AND x.cca_estimate IS NOT NULL AND x.verdict <> 'CHARGE_AND_RETEST',
            LATERAL (SELECT x.cca_estimate / %s, r.started_at AT TIME ZONE s.time_zone) test (share, local)
            """.formatted(StandingQueries.RATED_SAE_CCA);

    /** The fleet's figures leave out customers' batteries, although its lists show them. */
    ReferenceQueries ofOwnBatteries() {
        return new ReferenceQueries(scope + " AND b.status <> 'CUSTOMER'");
    }

    List<List<Object>> tags(String condition, String order) {
        return rows("SELECT b.tag" + FLEET + "WHERE <scope> AND " + condition + " ORDER BY " + order + ", b.tag_key");
    }

    List<List<Object>> health(String value, String group) {
        return rows("SELECT min(" + value + """
                ), count(*) FILTER (WHERE health = 'GOOD'), count(*) FILTER (WHERE health = 'WATCH'),
                count(*) FILTER (WHERE health = 'REPLACE'), count(*) FILTER (WHERE health = 'UNKNOWN'),
                avg(cca_share) FILTER (WHERE verdict <> 'CHARGE_AND_RETEST'), bool_or(f.simulated)""" + FLEET + "WHERE <scope> AND retired_on IS NULL GROUP BY " + group);
    }

    /** How many batteries in service meet each condition. */
    List<List<Object>> counts(List<String> conditions) {
        return rows("SELECT count(*) FILTER (WHERE " + String.join("), count(*) FILTER (WHERE ", conditions) + ")"
                + FLEET + "WHERE <scope> AND retired_on IS NULL");
    }

    List<List<Object>> trend() {
        return rows("""
                SELECT month::text, count(*), avg((verdict IN ('GOOD', 'GOOD_RECHARGE'))::integer),
                       percentile_cont(0.5) WITHIN GROUP (ORDER BY share), bool_or(simulated)
                FROM (SELECT DISTINCT ON (b.id, month) date_trunc('month', local)::date AS month, x.verdict, r.simulated, share
                """ + FLEET + STRENGTH + """
                      WHERE <scope> AND local >= date_trunc('month', now() AT TIME ZONE 'UTC') - interval '23 months'
                      ORDER BY b.id, month, r.started_at DESC, r.id DESC) last
                GROUP BY month ORDER BY month""");
    }

    /** {@code key} tells the groups apart, and is null for a battery that is in none. */
    List<List<Object>> ageing(String key) {
        return rows("""
                SELECT min(b.make), count(*), count(loss_per_year), CASE WHEN count(loss_per_year) >= 3 THEN avg(loss_per_year) END,
                       count(retired_on), percentile_cont(0.5) WITHIN GROUP (ORDER BY (retired_on - b.installed_on) / 30.4375)
                """ + FLEET + "WHERE <scope> AND " + key + " IS NOT NULL GROUP BY " + key);
    }

    List<List<Object>> lossSpreads(String key) {
        return rows("SELECT count(loss_per_year), avg(loss_per_year), stddev_samp(loss_per_year)" + FLEET
                + "WHERE <scope> AND " + key + " IS NOT NULL GROUP BY " + key + " HAVING count(loss_per_year) >= 3");
    }

    List<List<Object>> sharesByAge(String key) {
        return rows("SELECT age, count(*), percentile_cont(0.5) WITHIN GROUP (ORDER BY share) FROM (SELECT " + key
                + " AS name, b.id, round((local::date - b.installed_on) / 182.625) / 2 AS age, avg(share) AS share"
                + FLEET
                + STRENGTH + "WHERE <scope> AND local::date >= b.installed_on GROUP BY 1, 2, 3) own"
                + " WHERE name IS NOT NULL GROUP BY name, age HAVING count(*) >= 3");
    }

    static List<List<Object>> runs(String condition) {
        return new ReferenceQueries("true").rows("""
                SELECT r.id FROM run r JOIN site s ON s.id = r.site_id LEFT JOIN tester t ON t.id = r.tester_id
                LEFT JOIN result x ON x.run_id = r.id LEFT JOIN asset a ON a.id = r.asset_id
                WHERE %s ORDER BY r.started_at DESC, r.id DESC""".formatted(condition));
    }

    private List<List<Object>> rows(String sql) {
        return TestService.CONTEXT
                .getBean(JdbcClient.class)
                .sql(sql.replace("<scope>", scope))
                .query((row, number) -> {
                    var values = new Object[row.getMetaData().getColumnCount()];
                    for (int i = 0; i < values.length; i++) {
                        values[i] = row.getObject(i + 1) instanceof Number amount
                                ? (Object) amount.doubleValue()
                                : row.getObject(i + 1);
                    }
                    return Arrays.asList(values);
                })
                .list();
    }
}
