package org.cellbench.service.planning;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.diagnostics.fleet.MeanRange;
import org.cellbench.service.fleet.Fleet;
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
import org.cellbench.service.support.Formats;
import org.cellbench.service.words.Words;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Makes or models, compared by how their CCA falls. Retired batteries count too, or only the survivors would. */
@Component
@Needs(Role.VIEWER)
public class Ageing implements Catalogue<Ageing.Group> {
    private static final int CHARTED = 6;

    public enum By {
        MODEL("concat(folded(b.make), '/', b.model_key)", "b.model_key"),
        MAKE("folded(b.make)", "b.make");

        private final String key;
        private final String needed;

        By(String key, String needed) {
            this.key = key;
            this.needed = needed;
        }
    }

    /** The median CCA, as a share of the rating, of the batteries that were tested within three months of that age. */
    public record Point(double ageYears, long batteries, double ccaShare) {}

    /**
     * One make or model.
     *
     * @param lossPerYear of the rating, over the {@code followed} batteries that have enough history for a slope
     * @param lifeMonths the median, of those that are retired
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

    private final Fleet fleet;

    Ageing(Fleet fleet) {
        this.fleet = fleet;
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
                        "common.makeAndModel",
                        group -> Cell.text(group.name())
                                .linkedTo("/batteries"
                                        + ListQuery.ALL
                                                .with("make", group.make())
                                                .link("model", group.model()))
                                .markedSimulated(group.simulated())),
                Column.number("batteries", "common.batteries", 0, "", Group::batteries),
                Column.of("loss", "planning.lostYear", Ageing::loss).in("%"),
                Column.<Group>number(
                                "lossMargin",
                                "planning.itsMargin",
                                1,
                                "%",
                                group -> group.lossPerYear() == null
                                        ? null
                                        : 100 * group.lossPerYear().margin())
                        .inFilesOnly(),
                Column.number("followed", "planning.batteriesFollowed", 0, "", Group::followed)
                        .inFilesOnly(),
                Column.<Group>percent("at1", "planning.ccaAt1Year", group -> group.ccaShareAt(1))
                        .wide(),
                Column.<Group>percent("at2", "planning.at2Years", group -> group.ccaShareAt(2))
                        .wide(),
                Column.<Group>percent("at3", "planning.at3Years", group -> group.ccaShareAt(3))
                        .wide(),
                Column.number("retired", "planning.retired", 0, "", Group::retired)
                        .wide(),
                Column.number("life", "planning.afterMonths", 0, "", Group::lifeMonths)
                        .wide(),
                Column.buttons(group -> group.model() == null
                        ? Cell.EMPTY
                        : Cell.text(Words.of("planning.minutesLeft"))
                                .linkedTo("/runtime" + ListQuery.ALL.link("model", group.model()))),
                Column.simulated(Group::simulated));
    }

    private static Cell loss(Group group) {
        MeanRange loss = group.lossPerYear();
        return loss == null
                ? Cell.of(null, Words.of("planning.noCcaTrend"))
                : Cell.number(100 * loss.mean(), 1, "%")
                        .noted(Words.of("planning.over", Formats.number(100 * loss.margin(), 1, ""), group.followed()));
    }

    @Override
    public List<Filter> filters() {
        return fleet.filtersWith(Filter.hidden("by", By.values()));
    }

    @Override
    public Rows<Group> rows(ListQuery query) {
        return new HeldRows<>(groups(query), columns(), query.with("q", null));
    }

    /** Those that age most slowly come first. */
    List<Group> groups(ListQuery query) {
        By by = requireNonNullElse(query.choice("by", By.values()), By.MODEL);
        Map<String, List<Point>> byAge = byAge(by, query);
        List<Group> groups = new ArrayList<>(fleet.all(query, "")
                .where(by.needed + " IS NOT NULL")
                .statement(by.key + """
                        , min(b.make), min(b.model), count(*), count(f.loss_per_year), avg(f.loss_per_year),
                        stddev_samp(f.loss_per_year), count(b.retired_on), bool_or(f.simulated),
                        percentile_cont(0.5) WITHIN GROUP (ORDER BY (b.retired_on - b.installed_on) / 30.4375)""", "GROUP BY 1 ORDER BY 1")
                .query((row, number) -> new Group(
                        row.getString(2),
                        by == By.MODEL ? row.getString(3) : null,
                        row.getLong(4),
                        row.getLong(5),
                        MeanRange.of(row.getLong(5), row.getDouble(6), row.getDouble(7))
                                .orElse(null),
                        row.getLong(8),
                        row.getObject(10, Double.class),
                        byAge.getOrDefault(row.getString(1), List.of()),
                        row.getBoolean(9)))
                .list());
        groups.sort(Comparator.comparingDouble(group -> group.lossPerYear() == null
                ? Double.MAX_VALUE
                : group.lossPerYear().mean()));
        return groups;
    }

    private Map<String, List<Point>> byAge(By by, ListQuery query) {
        Map<String, List<Point>> points = new HashMap<>();
        fleet.all(query, Fleet.STRENGTH_TESTS)
                .where("b.rated_cca IS NOT NULL AND r.started_at::date >= b.installed_on")
                .param("fewest", MeanRange.FEWEST)
                .nested(
                        by.key
                                + " AS name, b.id, round((r.started_at::date - b.installed_on) / 182.625) / 2 AS age, avg("
                                + Fleet.CCA_SHARE + ") AS share",
                        "GROUP BY 1, 2, 3",
                        """
                        SELECT name, age, count(*), percentile_cont(0.5) WITHIN GROUP (ORDER BY share)
                        FROM selected GROUP BY 1, 2 HAVING count(*) >= :fewest ORDER BY 2""")
                .query(row -> {
                    points.computeIfAbsent(row.getString(1), key -> new ArrayList<>())
                            .add(new Point(row.getDouble(2), row.getLong(3), row.getDouble(4)));
                });
        return points;
    }

    /** Of the commonest few; null if none has two ages to join. */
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
        return series.isEmpty() ? null : new Chart(Words.of("common.age"), Words.of("planning.yr"), "%", 0, series);
    }
}
