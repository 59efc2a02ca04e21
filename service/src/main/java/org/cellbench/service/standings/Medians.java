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
 * Medians over batteries. A median cannot be kept by adding and taking away, so the usual ones are stored, and one whose
 * points have changed is worked out again before it is read. Any other is worked out from its points when asked for.
 */
@Service
public class Medians {

    private static final String FIGURES = """
            count(*) AS batteries, percentile_cont(0.5) WITHIN GROUP (ORDER BY p.value) AS value,
            avg(p.good::integer)::float8 AS good_share, bool_or(p.simulated) AS simulated""";

    private static final String STALE =
            "FROM fleet_median WHERE stale AND series = :series AND level = :level AND step = :step";

    /** A battery has at most one point at each step of each. */
    public enum Series {
        /** Its CCA share by its last test of a month. Steps are months since the year 0. */
        MONTH,
        /** Its mean CCA share. Steps are half years of age. */
        AGE,
        /** The months that it served, if it is retired. There is one step. */
        LIFE
    }

    /** What has a median of its own. */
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

    /** A key is empty where the level takes them all, or the batteries have none. */
    public record Median(
            String makeKey,
            String modelKey,
            int step,
            long batteries,
            double value,
            double goodShare,
            boolean simulated) {}

    private record Step(Series series, Level level, int step) {}

    private final JdbcClient jdbc;
    private final StandingQueries fleet;
    private final Standings standings;
    private final MedianPoints points;
    private final Sites sites;

    Medians(JdbcClient jdbc, StandingQueries fleet, Standings standings, MedianPoints points, Sites sites) {
        this.jdbc = jdbc;
        this.fleet = fleet;
        this.standings = standings;
        this.points = points;
        this.sites = sites;
    }

    /** Of ages or lives, for each make or model, by ascending step. */
    public List<Median> of(Series series, Level level, ListQuery query) {
        if (StandingQueries.isWhole(query)) {
            return read(stored(series, level));
        }
        return onlySite(query)
                .filter(unused -> level == Level.MODEL)
                .map(id -> read(stored(series, Level.SITE_MODEL).where("site_id = ?", id)))
                .orElseGet(() -> workedOut(series, level, query));
    }

    /** Oldest first. */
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
            months = workedOut(Series.MONTH, Level.FLEET, query);
        }
        return months.stream()
                .filter(each -> each.step() >= points.firstMonth())
                .toList();
    }

    /** The site, if the query and the caller's sites come to all of one. */
    private Optional<Long> onlySite(ListQuery query) {
        Long chosen = sites.idIn(query);
        Set<Long> ids = chosen == null ? Caller.current().siteIds() : Set.of(chosen);
        return ids.size() == 1 && Set.of("site").containsAll(StandingQueries.narrowing(query))
                ? ids.stream().findFirst()
                : Optional.empty();
    }

    private List<Median> workedOut(Series series, Level level, ListQuery query) {
        return fleet.all(query, "JOIN fleet_point p ON p.battery_id = f.battery_id")
                .where("p.series = ?", series)
                .statement(
                        level.makeKey + " AS make_key, " + level.modelKey + " AS model_key, p.step, " + FIGURES,
                        "GROUP BY 1, 2, 3 ORDER BY 3")
                .query(Median.class)
                .list();
    }

    private ListSqlBuilder stored(Series series, Level level) {
        ListSqlBuilder stored = fleet.from("fleet_median", ListQuery.ALL)
                .where("series = ?", series)
                .where("level = ?", level);
        stored.statement("DISTINCT series, level, step", "AND stale")
                .query(Step.class)
                .list()
                .forEach(this::renew);
        return stored;
    }

    /** One that has come since the renewal has no figures yet. */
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

    /** So that a page that is seldom opened does not pay for all that has changed meanwhile. */
    @Scheduled(initialDelayString = "1m", fixedDelayString = "1m")
    void sweep() {
        // While the whole fleet is being renewed, they would all be stale again at once.
        if (standings.catchUp()) {
            jdbc.sql("SELECT DISTINCT series, level, step FROM fleet_median WHERE stale")
                    .query(Step.class)
                    .list()
                    .forEach(this::renew);
        }
    }

    /** One pass over a step's points serves all of its stale medians. One that is still stale then has no points left. */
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
        standings.alone(() -> jdbc.sql(sql)
                .param("series", step.series().name())
                .param("level", level.name())
                .param("step", step.step())
                .update());
    }
}
