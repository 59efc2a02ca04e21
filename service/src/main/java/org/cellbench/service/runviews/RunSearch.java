package org.cellbench.service.runviews;

import java.util.Comparator;
import java.util.List;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.ListSqlBuilder;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Searches runs without a text index, which would cost disk for every run. A rare word first selects the few batteries
 * and testers whose runs may contain it. A common word is soon found among the newest runs.
 */
@Component
record RunSearch(JdbcClient jdbc) {
    private static final int MAX_BATTERIES = 5_000;
    private static final int MAX_TESTERS = 50;

    /** The table may still lack the words of an open run, or of a battery whose standing is out of date. */
    private static final String BATTERIES = """
            SELECT battery_id FROM run_words WHERE words LIKE :pattern
            UNION ALL SELECT battery_id FROM standing_due
            UNION ALL SELECT battery_id FROM run LEFT JOIN asset a ON a.id = asset_id
            WHERE state = 'OPEN' AND battery_id IS NOT NULL
                      AND folded(concat_ws(' ', tag, a.name, work_order, started_by)) LIKE :pattern
            LIMIT %d""".formatted(MAX_BATTERIES + 1);

    /** Runs with no battery have their own subquery. Otherwise the planner would scan all runs. */
    private static final String SUSPECTED = """
            r.battery_id = ANY (:batteries) OR r.tester_id = ANY (:testers::text[]) OR r.id = ANY (ARRAY(
                SELECT own.id FROM run own LEFT JOIN asset a ON a.id = asset_id
                WHERE battery_id IS NULL
                AND folded(concat_ws(' ', tag, a.name, work_order, started_by)) LIKE ?))""";

    private record Suspects(String pattern, List<Long> batteryIds, List<String> testerIds) {
        boolean areFew() {
            return batteryIds.size() <= MAX_BATTERIES && testerIds.size() <= MAX_TESTERS;
        }

        int weight() {
            return batteryIds.size() + testerIds.size() * (MAX_BATTERIES / MAX_TESTERS);
        }
    }

    /** Applies the search to a query of runs {@code r} with their testers {@code t} and assets {@code a}. */
    ListSqlBuilder narrowed(ListSqlBuilder runs, ListQuery query) {
        query.searchPatterns().stream()
                .map(this::suspects)
                .filter(Suspects::areFew)
                .min(Comparator.comparingInt(Suspects::weight))
                .ifPresent(few -> runs.param(
                                "batteries",
                                few.batteryIds().stream().mapToLong(id -> id).toArray())
                        .param("testers", few.testerIds().toArray(String[]::new))
                        .whereFew(SUSPECTED, few.pattern()));
        return runs.searching("r.tag, a.name, r.work_order, r.started_by, t.name");
    }

    private Suspects suspects(String pattern) {
        return new Suspects(
                pattern,
                jdbc.sql(BATTERIES)
                        .param("pattern", pattern)
                        .query((row, number) -> row.getLong(1))
                        .list(),
                jdbc.sql("SELECT id FROM tester WHERE folded(name) LIKE ? LIMIT ?")
                        .params(pattern, MAX_TESTERS + 1)
                        .query((row, number) -> row.getString(1))
                        .list());
    }
}
