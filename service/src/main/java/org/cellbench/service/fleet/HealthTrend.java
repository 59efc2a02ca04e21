package org.cellbench.service.fleet;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.Filter;
import org.cellbench.service.lists.InMemoryRows;
import org.cellbench.service.lists.ListDefinition;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.standings.MedianPoints;
import org.cellbench.service.standings.Medians;
import org.cellbench.service.standings.StandingQueries;
import org.cellbench.service.web.Chart;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The fleet's cranking health by month. Each battery counts once in a month, with its last test. */
@Component
@RequiresRole(Role.VIEWER)
public record HealthTrend(StandingQueries standings, Medians medians) implements ListDefinition<HealthTrend.Month> {
    /**
     * {@code goodShare} is a fraction of the batteries tested. {@code ccaShare} is their median fraction of the rated
     * CCA.
     */
    public record Month(LocalDate month, long batteries, double goodShare, double ccaShare, boolean simulated) {
        /** Returns noon in UTC on the first day, which falls in the same month in every zone. */
        public Instant start() {
            return month.atTime(LocalTime.NOON).toInstant(ZoneOffset.UTC);
        }
    }

    @Override
    public String name() {
        return "health-trend";
    }

    @Override
    public List<Column<Month>> columns() {
        return List.of(
                Column.of("month", "label.month", each -> Cell.day(each.month())),
                Column.number("batteries", "fleet.column.testCount", 0, "", Month::batteries),
                Column.percent("goodShare", "fleet.column.good", Month::goodShare),
                Column.percent("ccaShare", "fleet.column.medianCca", Month::ccaShare),
                Column.simulated(Month::simulated));
    }

    @Override
    public List<Filter> filters() {
        return standings.filters();
    }

    @Override
    public Rows<Month> rows(ListQuery query) {
        return new InMemoryRows<>(months(query), columns(), query.with("q", null));
    }

    public List<Month> months(ListQuery query) {
        return medians.byMonth(query).stream()
                .map(each -> new Month(
                        MedianPoints.monthOf(each.step()),
                        each.batteries(),
                        each.goodShare(),
                        each.value(),
                        each.simulated()))
                .toList();
    }

    /** Returns null until there are two months to draw. */
    public static @Nullable Chart chart(List<Month> months) {
        ToDoubleFunction<Month> unixS = each -> (double) each.start().getEpochSecond();
        return months.size() < 2
                ? null
                : new Chart(
                        Messages.of("label.month"),
                        "month",
                        "%",
                        0,
                        List.of(
                                Chart.Series.of(
                                        Messages.of("fleet.column.medianCca"),
                                        Chart.Style.JOINED,
                                        months,
                                        unixS,
                                        each -> 100 * each.ccaShare()),
                                Chart.Series.of(
                                        Messages.of("fleet.column.good"),
                                        Chart.Style.LINE,
                                        months,
                                        unixS,
                                        each -> 100 * each.goodShare())));
    }
}
