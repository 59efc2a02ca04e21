package org.cellbench.service.fleet;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.cellbench.service.lists.Catalogue;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.Filter;
import org.cellbench.service.lists.HeldRows;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.roles.Needs;
import org.cellbench.service.roles.Role;
import org.cellbench.service.support.Chart;
import org.cellbench.service.words.Words;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The fleet's cranking health, month by month. Each battery counts once in a month, by its last test of it. */
@Component
@Needs(Role.VIEWER)
public class HealthTrend implements Catalogue<HealthTrend.Month> {
    private static final int MONTHS = 24;

    /** {@code goodShare} is of the batteries tested, and {@code ccaShare} their median estimate, of their ratings. */
    public record Month(LocalDate month, long batteries, double goodShare, double ccaShare, boolean simulated) {
        /** At noon in UTC, which is still that month in any zone. */
        public Instant start() {
            return month.atTime(LocalTime.NOON).toInstant(ZoneOffset.UTC);
        }
    }

    private final Fleet fleet;

    HealthTrend(Fleet fleet) {
        this.fleet = fleet;
    }

    @Override
    public String name() {
        return "health-trend";
    }

    @Override
    public List<Column<Month>> columns() {
        return List.of(
                Column.of("month", "fleet.month", each -> Cell.day(each.month())),
                Column.number("batteries", "fleet.batteriesTested", 0, "", Month::batteries),
                Column.percent("goodShare", "common.foundGood", Month::goodShare),
                Column.percent("ccaShare", "common.medianCcaOfRating", Month::ccaShare),
                Column.simulated(Month::simulated));
    }

    @Override
    public List<Filter> filters() {
        return fleet.filters();
    }

    @Override
    public Rows<Month> rows(ListQuery query) {
        return new HeldRows<>(months(query), columns(), query.with("q", null));
    }

    public List<Month> months(ListQuery query) {
        return fleet.all(query, Fleet.STRENGTH_TESTS)
                .where(
                        "b.rated_cca IS NOT NULL AND r.started_at >= date_trunc('month', now()) - make_interval(months => ?)",
                        MONTHS - 1)
                .nested(
                        "DISTINCT ON (b.id, month) date_trunc('month', r.started_at AT TIME ZONE s.time_zone)::date AS month, x.verdict, r.simulated, "
                                + Fleet.CCA_SHARE + " AS share",
                        "ORDER BY b.id, month, r.started_at DESC",
                        """
                        SELECT month, count(*) AS batteries, avg((verdict IN ('GOOD', 'GOOD_RECHARGE'))::integer) AS good_share,
                               percentile_cont(0.5) WITHIN GROUP (ORDER BY share) AS cca_share, bool_or(simulated) AS simulated
                        FROM selected GROUP BY month ORDER BY month""")
                .query(Month.class)
                .list();
    }

    /** Null until there are two months to join. */
    public static @Nullable Chart chart(List<Month> months) {
        ToDoubleFunction<Month> unixS = each -> (double) each.start().getEpochSecond();
        return months.size() < 2
                ? null
                : new Chart(
                        Words.of("fleet.month"),
                        "month",
                        "%",
                        0,
                        List.of(
                                Chart.Series.of(
                                        Words.of("common.medianCcaOfRating"),
                                        Chart.Style.JOINED,
                                        months,
                                        unixS,
                                        each -> 100 * each.ccaShare()),
                                Chart.Series.of(
                                        Words.of("common.foundGood"),
                                        Chart.Style.LINE,
                                        months,
                                        unixS,
                                        each -> 100 * each.goodShare())));
    }
}
