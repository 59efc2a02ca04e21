package org.cellbench.service.fleet;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Locale;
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
import org.cellbench.service.standings.StandingQueries;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The health of the batteries in service, by site, age or model. */
@Component
@RequiresRole(Role.VIEWER)
public record HealthList(StandingQueries standings) implements ListDefinition<HealthList.Group> {
    public enum By {
        SITE(StandingQueries.Facet.SITE, "s.id", "min(s.code)", "min(s.name)", "2"),
        AGE(StandingQueries.Facet.AGE, "1", AgeBand.SQL, "NULL", "max(f.installed_on) DESC NULLS LAST"),
        MODEL(
                StandingQueries.Facet.MODEL,
                "f.model_key",
                "min(f.model)",
                "nullif(concat_ws(' ', min(f.make) FILTER (WHERE f.model IS NOT NULL), min(f.model)), '')",
                "sum(f.batteries) DESC, 2");

        private final StandingQueries.Facet facet;
        private final String group;
        private final String value;
        private final String name;
        private final String order;

        By(StandingQueries.Facet facet, String group, String value, String name, String order) {
            this.facet = facet;
            this.group = group;
            this.value = value;
            this.name = name;
            this.order = order;
        }

        /** This is also the name of the filter that lists a group's batteries. */
        public String filterName() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** {@code ccaShare} is the mean over the batteries whose latest test gave a CCA. */
    public record Group(
            @Nullable String value,
            String name,
            long good,
            long watch,
            long replace,
            long unknown,
            @Nullable Double ccaShare,
            boolean simulated) {
        public long total() {
            return good + watch + replace + unknown;
        }

        /** Returns the counts in the order of {@link Health}. */
        public List<Long> counts() {
            return List.of(good, watch, replace, unknown);
        }

        /** Returns where a health's part of the bar begins, in percent. */
        public double offset(int index) {
            return 100.0
                    * counts().stream().limit(index).mapToLong(count -> count).sum()
                    / total();
        }
    }

    @Override
    public String name() {
        return "health";
    }

    @Override
    public List<Column<Group>> columns() {
        return List.of(
                Column.of(
                        "name", "label.group", group -> Cell.text(group.name()).markedSimulated(group.simulated())),
                Column.number("batteries", "label.batteries", 0, "", Group::total)
                        .notOnPhones(),
                Column.number("good", "health.GOOD", 0, "", Group::good),
                Column.number("watch", "health.WATCH", 0, "", Group::watch),
                Column.number("replace", "health.REPLACE", 0, "", Group::replace),
                Column.number("unknown", "health.UNKNOWN", 0, "", Group::unknown),
                Column.percent("ccaShare", "label.ccaShare", Group::ccaShare).notOnPhones(),
                Column.simulated(Group::simulated));
    }

    @Override
    public List<Filter> filters() {
        return standings.filtersWith(Filter.hidden("by", By.values()));
    }

    @Override
    public Rows<Group> rows(ListQuery query) {
        return new InMemoryRows<>(
                groups(requireNonNullElse(query.choice("by", By.values()), By.SITE), query),
                columns(),
                query.with("q", null));
    }

    public List<Group> groups(By by, ListQuery query) {
        return standings
                .tallied(query, by.facet)
                .where("NOT f.retired")
                .statement(by.value + ", " + by.name + """
                        , sum(f.good), sum(f.watch), sum(f.condemned), sum(f.batteries - f.good - f.watch - f.condemned),
                        sum(f.share_sum)::float8 / nullif(sum(f.shares), 0), sum(f.simulations) > 0""", "GROUP BY " + by.group + " ORDER BY " + by.order)
                .query((row, number) -> new Group(
                        by == By.AGE ? row.getString(1).toLowerCase(Locale.ROOT) : row.getString(1),
                        by == By.AGE
                                ? Messages.of("age." + row.getString(1))
                                : requireNonNullElse(row.getString(2), Messages.of("fleet.group.noModel")),
                        row.getLong(3),
                        row.getLong(4),
                        row.getLong(5),
                        row.getLong(6),
                        row.getObject(7, Double.class),
                        row.getBoolean(8)))
                .list();
    }
}
