package org.cellbench.service.standings;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.ListSqlBuilder;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.sites.Sites;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Service;

/**
 * Provides medians over batteries. A median cannot be updated incrementally, so the common ones are stored, and are
 * calculated again before a read if their points have changed. Any other is calculated on request.
 */
@Service
public record Medians(JdbcClient jdbc, StandingQueries queries, Standings standings, MedianPoints points, Sites sites) {
    private static final String FIGURES = """
            count(*) AS batteries, percentile_cont(0.5) WITHIN GROUP (ORDER BY p.value) AS value,
            avg(p.good::integer)::float8 AS good_share, bool_or(p.simulated) AS simulated""";

    private static final String STALE =
            "FROM fleet_median WHERE stale AND series = :series AND level = :level AND step = :step";

    /** A battery has at most one point at each step of a series. */
    public enum Series {
        /** The value is the CCA share of a month's last test. The steps are months since the year 0. */
        MONTH,
        /** The value is the mean CCA share. The steps are half years of age. */
        AGE,
        /** The value is the months that a retired battery served. There is one step. */
        LIFE
    }

    /** The groups that have medians of their own. */
    public enum Level {
        FLEET("0", "''", "''"),
        SITE("p.site_id", "''", "''"),
        MAKE("0", "p.make_key", "''"),
        MODEL("0", "p.make_key", "p.model_key"),
        SITE_MODEL("p.site_id", "p.make_key", "p.model_key");

        private final String siteId;
        private final String makeKey;
        private final String modelKey;

        Level(String siteId, String makeKey, String modelKey) {
            this.siteId = siteId;
            this.makeKey = makeKey;
            this.modelKey = modelKey;
        }
    }

    /** A key is empty if the level does not group by it, or if the batteries have none. */
    public record Median(
            String makeKey,
            String modelKey,
            int step,
            long batteries,
            double value,
            double goodShare,
            boolean simulated) {}

    private record Step(Series series, Level level, int step) {}

    /** Returns the medians of ages or lives for each make or model, by ascending step. */
    public List<Median> of(Series series, Level level, ListQuery query) {
        if (StandingQueries.isWhole(query)) {
            return read(stored(series, level));
        }
        return onlySite(query)
                .filter(unused -> level == Level.MODEL)
                .map(id -> read(stored(series, Level.SITE_MODEL).where("site_id = ?", id)))
                .orElseGet(() -> calculated(series, level, query));
    }

    /** Returns the months oldest first. */
    public List<Median> byMonth(ListQuery query) {
        Optional<Long> site = onlySite(query);
        List<Median> months;
        if (StandingQueries.isWhole(query)) {
            months = read(stored(Series.MONTH, Level.FLEET));
        } else if (site.isPresent()) {
            months = read(stored(Series.MONTH, Level.SITE).where("site_id = ?", site.get()));
        } else if (StandingQueries.isWhole(query.with("make", null))) {
            months = read(stored(Series.MONTH, Level.MAKE).where("make_key = folded(?)", query.text("make")));
        } else {
            months = calculated(Series.MONTH, Level.FLEET, query);
        }
        return months.stream()
                .filter(each -> each.step() >= points.firstMonth())
                .toList();
    }

    /** Returns a site if the query and the caller's rights select exactly that site's batteries. */
    private Optional<Long> onlySite(ListQuery query) {
        Long chosen = sites.idIn(query);
        Set<Long> ids = chosen == null ? Caller.current().siteIds() : Set.of(chosen);
        return ids.size() == 1 && Set.of("site").containsAll(StandingQueries.narrowing(query))
                ? ids.stream().findFirst()
                : Optional.empty();
    }

    private List<Median> calculated(Series series, Level level, ListQuery query) {
        return queries.all(query, "JOIN fleet_point p ON p.battery_id = f.battery_id")
                .where("p.series = ?", series)
                .statement(
                        level.makeKey + " AS make_key, " + level.modelKey + " AS model_key, p.step, " + FIGURES,
                        "GROUP BY 1, 2, 3 ORDER BY 3")
                .query(Median.class)
                .list();
    }

    private ListSqlBuilder stored(Series series, Level level) {
        ListSqlBuilder stored = queries.from("fleet_median", ListQuery.ALL)
                .where("series = ?", series)
                .where("level = ?", level);
        stored.statement("DISTINCT series, level, step", "AND stale")
                .query(Step.class)
                .list()
                .forEach(this::renew);
        return stored;
    }

    /** A median that was added since the last renewal has no figures yet. */
    private static List<Median> read(ListSqlBuilder stored) {
        return stored.where("batteries IS NOT NULL")
                .statement("make_key, model_key, step, batteries, value, good_share, simulated", "ORDER BY step")
                .query((row, number) -> new Median(
                        row.getString(1),
                        row.getString(2),
                        row.getInt(3),
                        row.getLong(4),
                        row.getDouble(5),
                        row.getDouble(6),
                        row.getBoolean(7)))
                .list();
    }

    /** Renews stale medians regularly, so that a seldom opened page does not have to renew them all. */
    @Scheduled(initialDelayString = "1m", fixedDelayString = "1m")
    void sweep() {
        // While the whole fleet is being renewed, the medians would be stale again at once.
        if (standings.catchUp()) {
            jdbc.sql("SELECT DISTINCT series, level, step FROM fleet_median WHERE stale")
                    .query(Step.class)
                    .list()
                    .forEach(this::renew);
        }
    }

    /** Renews a step's stale medians in one pass. One that is still stale has no points left, and is deleted. */
    private void renew(Step step) {
        Level level = step.level();
        String onlyStale = Stream.of(level.siteId, level.makeKey, level.modelKey)
                .filter(key -> key.startsWith("p."))
                .map(key -> " AND " + key + " = ANY (ARRAY(SELECT " + key.substring(2) + " " + STALE + "))")
                .collect(Collectors.joining());
        String sql = """
                INSERT INTO fleet_median
                SELECT :series, :level, %s, %s, %s, :step, false, %s FROM fleet_point p
                WHERE p.series = :series AND p.step = :step AND EXISTS (SELECT %s) %s GROUP BY 3, 4, 5
                ON CONFLICT (series, level, site_id, make_key, model_key, step) DO UPDATE SET stale = false, batteries = excluded.batteries,
                    value = excluded.value, good_share = excluded.good_share, simulated = excluded.simulated;
                DELETE %5$s""".formatted(level.siteId, level.makeKey, level.modelKey, FIGURES, STALE, onlyStale);
        standings.inLockedTransaction(() -> jdbc.sql(sql)
                .param("series", step.series().name())
                .param("level", level.name())
                .param("step", step.step())
                .update());
    }
}
