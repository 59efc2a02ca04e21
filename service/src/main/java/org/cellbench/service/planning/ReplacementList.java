package org.cellbench.service.planning;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.service.input.FieldUnit;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.Filter;
import org.cellbench.service.lists.ListDefinition;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.standings.BatteryColumns;
import org.cellbench.service.standings.StandingQueries;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The batteries whose own trend reaches its limit within a year, soonest first. */
@Component
@RequiresRole(Role.VIEWER)
public record ReplacementList(StandingQueries standings) implements ListDefinition<ReplacementList.Line> {
    private static final List<Integer> HORIZONS_MONTHS = List.of(3, 6, 12);

    /** {@code likelyAt} or {@code latestAt} is null if it lies further ahead than the battery's history can predict. */
    public record Line(
            String tag,
            @Nullable String asset,
            @Nullable String make,
            @Nullable String model,
            String site,
            String siteName,
            ZoneId timeZone,
            boolean simulated,
            @Nullable Instant testedAt,
            Instant earliestAt,
            @Nullable Instant likelyAt,
            @Nullable Instant latestAt,
            @Nullable Double ccaShare)
            implements BatteryColumns {}

    /** The replacements within some months from now, without the batteries that have failed already. */
    public record Horizon(int months, long fewest, long expected, long most) {}

    /** {@code withoutForecast} counts the batteries that have too little history to be in any horizon. */
    public record Summary(
            long dueNow, List<Horizon> horizons, long withForecast, long withoutForecast, boolean simulated) {
        /** Tells whether any battery has enough history. If none has, the horizons' zeros mean nothing. */
        @JsonProperty
        public boolean canForecast() {
            return withForecast > 0;
        }

        public String method() {
            return Messages.of("replacement.method", withForecast, withoutForecast);
        }
    }

    @Override
    public String name() {
        return "replacements";
    }

    @Override
    public List<Column<Line>> columns() {
        return BatteryColumns.around(List.of(
                Column.<Line>of("likely", "replacement.column.expected", line -> month(line.likelyAt()))
                        .sortedBy("f.limit_likely"),
                Column.<Line>of("earliest", "replacement.column.earliest", line -> month(line.earliestAt()))
                        .sortedBy("f.limit_earliest"),
                Column.<Line>of("latest", "replacement.column.latest", line -> month(line.latestAt()))
                        .notOnPhones()
                        .sortedBy("f.limit_latest"),
                Column.percent("ccaShare", "label.ccaShare", Line::ccaShare)
                        .notOnPhones()
                        .sortedBy("f.cca_share")));
    }

    /** Only the month is shown, since the forecast is not accurate to a day. */
    private static Cell month(@Nullable Instant time) {
        return time == null
                ? Cell.of(null, Messages.of("replacement.openEnded"))
                : Cell.of(YearMonth.from(time.atZone(ZoneOffset.UTC)).toString(), Formats.month(time));
    }

    /** The page shows the full counts above the list, so the list need not count every row. */
    @Override
    public int countedRows() {
        return 1_000;
    }

    @Override
    public List<Filter> filters() {
        return standings.filtersWith(Filter.hidden("months"));
    }

    @Override
    public Rows<Line> rows(ListQuery query) {
        return StandingQueries.rows(
                standings
                        .inService(query)
                        .where(
                                "f.health <> 'REPLACE' AND f.limit_earliest < :now::timestamptz + make_interval(months => ?)",
                                months(query)),
                BatteryColumns.SELECTED
                        + ", f.limit_earliest AS earliest_at, f.limit_likely AS likely_at, f.limit_latest AS latest_at, f.cca_share",
                Line.class,
                columns(),
                "f.limit_likely, f.limit_earliest, f.tag_key");
    }

    public Summary summary(ListQuery query) {
        List<Horizon> horizons = horizons(query);
        return standings
                .tallied(query, StandingQueries.Facet.SITE)
                .where("NOT f.retired")
                .statement(
                        "sum(f.condemned), sum(f.forecasts), sum(f.batteries - f.condemned - f.forecasts), sum(f.simulations) > 0",
                        "")
                .query((row, number) ->
                        new Summary(row.getLong(1), horizons, row.getLong(2), row.getLong(3), row.getBoolean(4)))
                .single();
    }

    /** A forecast names whole days, so the tallies by day lose nothing. */
    private List<Horizon> horizons(ListQuery query) {
        String within = HORIZONS_MONTHS.stream()
                .flatMap(months -> Stream.of("latest", "likely", "earliest")
                        .map(bound -> "sum(f.batteries - f.condemned) FILTER (WHERE f.limit_" + bound
                                + " < (SELECT :now::timestamptz + make_interval(months => " + months + ")))"))
                .collect(Collectors.joining(", "));
        return standings
                .tallied(
                        query,
                        StandingQueries.Facet.EARLIEST,
                        StandingQueries.Facet.LIKELY,
                        StandingQueries.Facet.LATEST)
                .where("NOT f.retired")
                .statement(within, "")
                .query((row, number) -> {
                    List<Horizon> horizons = new ArrayList<>();
                    int column = 1;
                    for (int months : HORIZONS_MONTHS) {
                        horizons.add(new Horizon(
                                months, row.getLong(column), row.getLong(column + 1), row.getLong(column + 2)));
                        column += 3;
                    }
                    return horizons;
                })
                .single();
    }

    static int months(ListQuery query) {
        return query.wholeNumber("months", FieldUnit.MONTHS, 12, 1, 60);
    }
}
