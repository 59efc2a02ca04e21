package org.cellbench.service.planning;

import java.time.Clock;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.IsoFields;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.Filter;
import org.cellbench.service.lists.InMemoryRows;
import org.cellbench.service.lists.ListDefinition;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.standings.StandingQueries;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** What the batteries that have failed, and those forecast to, would cost at their own prices, by calendar quarter. */
@Component
@RequiresRole(Role.VIEWER)
public record ReplacementBudget(StandingQueries standings, ReplacementList replacements, Clock clock)
        implements ListDefinition<ReplacementBudget.Quarter> {
    /** These are the present quarter and a whole year after it. */
    private static final int QUARTERS = 5;

    /**
     * @param firstDay null for the batteries that are to be replaced now
     * @param cost of those that have a price; null if some are due and none has one
     */
    public record Quarter(
            @Nullable LocalDate firstDay,
            long batteries,
            @Nullable Double cost,
            long withoutPrice,
            boolean simulated) {
        public String label() {
            return firstDay == null
                    ? Messages.of("replacement.dueNow")
                    : Messages.of("budget.quarter", firstDay.get(IsoFields.QUARTER_OF_YEAR), firstDay.getYear());
        }
    }

    @Override
    public String name() {
        return "budget";
    }

    @Override
    public List<Column<Quarter>> columns() {
        return List.of(
                Column.text("quarter", "label.when", Quarter::label),
                Column.number("batteries", "label.batteries", 0, "", Quarter::batteries),
                Column.number("cost", "budget.column.cost", 2, "", Quarter::cost),
                Column.number("withoutPrice", "budget.column.unpriced", 0, "", Quarter::withoutPrice),
                Column.simulated(Quarter::simulated));
    }

    @Override
    public List<Filter> filters() {
        return standings.filters();
    }

    @Override
    public Rows<Quarter> rows(ListQuery query) {
        return new InMemoryRows<>(quarters(query, replacements.summary(query)), columns(), query.with("q", null));
    }

    /** With no forecast there are no quarters, since a zero would read as good news. */
    public List<Quarter> quarters(ListQuery query, ReplacementList.Summary summary) {
        LocalDate first = LocalDate.ofInstant(clock.instant(), ZoneOffset.UTC).with(IsoFields.DAY_OF_QUARTER, 1);
        Map<@Nullable LocalDate, Quarter> byFirstDay = new LinkedHashMap<>();
        byFirstDay.put(null, new Quarter(null, 0, 0.0, 0, summary.simulated()));
        for (int i = 0; i < QUARTERS && summary.canForecast(); i++) {
            LocalDate day = first.plusMonths(3L * i);
            byFirstDay.put(day, new Quarter(day, 0, 0.0, 0, summary.simulated()));
        }
        standings
                .inService(query)
                .where(
                        "f.own AND (f.health = 'REPLACE' OR f.limit_likely < ?)",
                        first.plusMonths(3L * QUARTERS)
                                .atStartOfDay(ZoneOffset.UTC)
                                .toInstant())
                .statement("""
                        CASE WHEN f.health <> 'REPLACE' THEN date_trunc('quarter', greatest(f.limit_likely, :now::timestamptz) AT TIME ZONE 'UTC')::date END
                            AS first_day, count(*) AS batteries, round(sum(f.price)::numeric, 2)::float8 AS cost,
                        count(*) - count(f.price) AS without_price, bool_or(f.simulated) AS simulated""", "GROUP BY 1")
                .query(Quarter.class)
                .list()
                .forEach(found -> byFirstDay.replace(found.firstDay(), found));
        return List.copyOf(byFirstDay.values());
    }
}
