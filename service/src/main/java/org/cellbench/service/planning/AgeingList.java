package org.cellbench.service.planning;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.diagnostics.fleet.MeanRange;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.Filter;
import org.cellbench.service.lists.InMemoryRows;
import org.cellbench.service.lists.ListDefinition;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.standings.Medians;
import org.cellbench.service.standings.StandingQueries;
import org.cellbench.service.web.Chart;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Compares makes or models by how their CCA falls. Retired batteries count too, to avoid a survivor bias. */
@Component
@RequiresRole(Role.VIEWER)
public record AgeingList(StandingQueries standings, Medians medians) implements ListDefinition<AgeingList.Group> {
    private static final int CHARTED = 6;

    public enum By {
        MODEL(Medians.Level.MODEL, "f.model_key", "f.model_key"),
        MAKE(Medians.Level.MAKE, "''", "f.make");

        private final Medians.Level level;
        private final String modelKey;
        private final String needed;

        By(Medians.Level level, String modelKey, String needed) {
            this.level = level;
            this.modelKey = modelKey;
            this.needed = needed;
        }
    }

    /** The median CCA, as a share of the rating, of the batteries that were tested within three months of that age. */
    public record Point(double ageYears, long batteries, double ccaShare) {}

    /**
     * One make or model.
     *
     * @param lossPerYear the yearly loss as a share of the rating, over the {@code followed} batteries that have enough
     *     history
     * @param lifeMonths the median life of the retired batteries
     */
    public record Group(
            @Nullable String make,
            @Nullable String model,
            long batteries,
            long followed,
            @Nullable MeanRange lossPerYear,
            long retired,
            @Nullable Double lifeMonths,
            List<Point> byAge,
            boolean simulated) {
        String name() {
            return Stream.of(make, model).filter(Objects::nonNull).collect(Collectors.joining(" "));
        }

        @Nullable
        Double ccaShareAt(int years) {
            return byAge.stream()
                    .filter(point -> point.ageYears() == years)
                    .map(Point::ccaShare)
                    .findFirst()
                    .orElse(null);
        }
    }

    @Override
    public String name() {
        return "ageing";
    }

    @Override
    public List<Column<Group>> columns() {
        return List.of(
                Column.of(
                        "name",
                        "label.makeAndModel",
                        group -> Cell.text(group.name())
                                .linkedTo("/batteries"
                                        + ListQuery.ALL
                                                .with("make", group.make())
                                                .link("model", group.model()))
                                .markedSimulated(group.simulated())),
                Column.number("batteries", "label.batteries", 0, "", Group::batteries),
                Column.of("loss", "ageing.column.loss", AgeingList::loss).in("%"),
                Column.<Group>number(
                                "lossMargin",
                                "ageing.column.margin",
                                1,
                                "%",
                                group -> group.lossPerYear() == null
                                        ? null
                                        : 100 * group.lossPerYear().margin())
                        .inFilesOnly(),
                Column.number("followed", "ageing.column.followed", 0, "", Group::followed)
                        .inFilesOnly(),
                Column.<Group>percent("at1", "ageing.column.year1", group -> group.ccaShareAt(1))
                        .notOnPhones(),
                Column.<Group>percent("at2", "ageing.column.year2", group -> group.ccaShareAt(2))
                        .notOnPhones(),
                Column.<Group>percent("at3", "ageing.column.year3", group -> group.ccaShareAt(3))
                        .notOnPhones(),
                Column.number("retired", "ageing.column.retired", 0, "", Group::retired)
                        .notOnPhones(),
                Column.number("life", "ageing.column.life", 0, "", Group::lifeMonths)
                        .notOnPhones(),
                Column.buttons(group -> group.model() == null
                        ? Cell.EMPTY
                        : Cell.text(Messages.of("ageing.runtime.link"))
                                .linkedTo("/runtime" + ListQuery.ALL.link("model", group.model()))),
                Column.simulated(Group::simulated));
    }

    private static Cell loss(Group group) {
        MeanRange loss = group.lossPerYear();
        return loss == null
                ? Cell.of(null, Messages.of("ageing.column.noTrend"))
                : Cell.number(100 * loss.mean(), 1, "%")
                        .noted(Messages.of(
                                "ageing.loss.margin", Formats.number(100 * loss.margin(), 1, ""), group.followed()));
    }

    @Override
    public List<Filter> filters() {
        return standings.filtersWith(Filter.hidden("by", By.values()));
    }

    @Override
    public Rows<Group> rows(ListQuery query) {
        return new InMemoryRows<>(groups(query), columns(), query.with("q", null));
    }

    /** The groups that age most slowly come first. */
    List<Group> groups(ListQuery query) {
        By by = requireNonNullElse(query.choice("by", By.values()), By.MODEL);
        Map<List<String>, List<Point>> byAge = byAge(by, query);
        Map<List<String>, Double> lifeMonths = medians.of(Medians.Series.LIFE, by.level, query).stream()
                .collect(Collectors.toMap(AgeingList::keyOf, Medians.Median::value));
        List<Group> groups = new ArrayList<>(standings
                .tallied(query, StandingQueries.Facet.MODEL)
                .where(by.needed + " IS NOT NULL")
                .statement("coalesce(f.make_key, ''), " + by.modelKey + """
                        , min(f.make), min(f.model), sum(f.batteries), sum(f.losses), sum(f.loss_sum) / nullif(sum(f.losses), 0),
                        sqrt(greatest(0, sum(f.loss_squares) - sum(f.loss_sum) ^ 2 / nullif(sum(f.losses), 0))
                             / greatest(1, sum(f.losses) - 1)),
                        sum(f.batteries) FILTER (WHERE f.retired), sum(f.simulations) > 0""", "GROUP BY 1, 2 ORDER BY 1, 2")
                .query((row, number) -> {
                    List<String> key = List.of(row.getString(1), row.getString(2));
                    return new Group(
                            row.getString(3),
                            by == By.MODEL ? row.getString(4) : null,
                            row.getLong(5),
                            row.getLong(6),
                            MeanRange.of(row.getLong(6), row.getDouble(7), row.getDouble(8))
                                    .orElse(null),
                            row.getLong(9),
                            lifeMonths.get(key),
                            byAge.getOrDefault(key, List.of()),
                            row.getBoolean(10));
                })
                .list());
        groups.sort(Comparator.comparingDouble(group -> group.lossPerYear() == null
                ? Double.MAX_VALUE
                : group.lossPerYear().mean()));
        return groups;
    }

    private Map<List<String>, List<Point>> byAge(By by, ListQuery query) {
        return medians.of(Medians.Series.AGE, by.level, query).stream()
                .filter(each -> each.batteries() >= MeanRange.FEWEST)
                .collect(Collectors.groupingBy(
                        AgeingList::keyOf,
                        Collectors.mapping(
                                each -> new Point(each.step() / 2.0, each.batteries(), each.value()),
                                Collectors.toList())));
    }

    private static List<String> keyOf(Medians.Median median) {
        return List.of(median.makeKey(), median.modelKey());
    }

    /** Charts the largest groups. Returns null if none has points at two ages. */
    static @Nullable Chart chart(List<Group> groups) {
        List<Chart.Series> series = groups.stream()
                .filter(group -> group.byAge().size() >= 2)
                .sorted(Comparator.comparingLong(Group::batteries).reversed())
                .limit(CHARTED)
                .map(group -> Chart.Series.of(
                        group.name(),
                        Chart.Style.LINE,
                        group.byAge(),
                        Point::ageYears,
                        point -> 100 * point.ccaShare()))
                .toList();
        return series.isEmpty()
                ? null
                : new Chart(Messages.of("label.age"), Messages.of("ageing.unit.years"), "%", 0, series);
    }
}
