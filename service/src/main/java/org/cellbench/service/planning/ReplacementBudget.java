package org.cellbench.service.planning;

import java.time.Clock;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.IsoFields;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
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
     * One line of the budget.
     *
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
        List<Quarter> all = new ArrayList<>(List.of(new Quarter(null, 0, 0.0, 0, summary.simulated())));
        for (int i = 0; i < QUARTERS && summary.canForecast(); i++) {
            all.add(new Quarter(first.plusMonths(3L * i), 0, 0.0, 0, summary.simulated()));
        }
        String[] ends = IntStream.rangeClosed(1, QUARTERS)
                .mapToObj(i -> first.plusMonths(3L * i) + "T00:00Z")
                .toArray(String[]::new);
        // Each group is numbered by its place in the list. A limit that has passed falls in the present quarter.
        standings
                .inService(query)
                .where(
                        "f.status <> 'CUSTOMER' AND (f.health = 'REPLACE' OR f.limit_likely < ?::timestamptz)",
                        ends[QUARTERS - 1])
                .param("ends", ends)
                .statement("""
                        CASE WHEN f.health = 'REPLACE' THEN 0 ELSE 1 + width_bucket(f.limit_likely, (SELECT :ends::timestamptz[])) END,
                        count(*), round(sum(f.price)::numeric, 2)::float8, count(*) - count(f.price), bool_or(f.simulated)""", "GROUP BY 1")
                .query(row -> {
                    int place = row.getInt(1);
                    if (place < all.size()) {
                        all.set(
                                place,
                                new Quarter(
                                        all.get(place).firstDay(),
                                        row.getLong(2),
                                        row.getObject(3, Double.class),
                                        row.getLong(4),
                                        row.getBoolean(5)));
                    }
                });
        return all;
    }
}
