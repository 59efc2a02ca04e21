package org.cellbench.service.lists;

import static java.util.Objects.requireNonNull;

import java.sql.Timestamp;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.cellbench.service.roles.Caller;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.RowMapper;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Builds a list's SQL. Only the service's own text goes into it; what a user typed is always a parameter. */
public final class ListSqlBuilder {
    private static final int FETCHED_ROWS = 500;
    private static final int MOST_ROWS_BY_INDEX = 50_000;
    private static final int MOST_ROWS_FILTERED_BY_INDEX = 10_000;
    private static final String EVERY_ROW = "true";

    private final JdbcClient jdbc;
    private final String from;
    private final ListQuery query;
    private final List<String> conditions = new ArrayList<>();
    private final Map<String, Object> params = new HashMap<>();
    private boolean passesFew;

    public ListSqlBuilder(JdbcClient jdbc, String from, ListQuery query) {
        this.jdbc = jdbc;
        this.from = from;
        this.query = query;
    }

    public ListSqlBuilder param(String name, Object value) {
        params.put(
                name,
                value instanceof Instant time
                        ? Timestamp.from(time)
                        : value instanceof Enum<?> code ? code.name() : value);
        return this;
    }

    public ListSqlBuilder where(String condition) {
        if (!condition.equals(EVERY_ROW)) {
            conditions.add(" AND (" + condition + ")");
        }
        return this;
    }

    /** Adds a condition in which {@code ?} stands for the value. A null value adds nothing. */
    public ListSqlBuilder where(String condition, @Nullable Object value) {
        if (value == null) {
            return this;
        }
        String name = "p" + params.size();
        return param(name, value).where(condition.replace("?", ":" + name));
    }

    /** Does the same for a condition that few rows pass. Sorting those is quicker than following an index. */
    public ListSqlBuilder whereFew(String condition, @Nullable Object value) {
        passesFew |= value != null;
        return where(condition, value);
    }

    /** Limits the rows to the caller's sites, and to the chosen site if there is one. */
    public ListSqlBuilder atSite(String column, @Nullable Long chosenId) {
        return where(Caller.current().sqlOnSites(column)).where(column + " = ?", chosenId);
    }

    /** Searches in the given columns, which are separated by commas. */
    public ListSqlBuilder searching(String columns) {
        query.searchWords().forEach(word -> where("strpos(folded(concat_ws(' ', " + columns + ")), ?) > 0", word));
        return this;
    }

    /** Searches in a column that is folded already and has a trigram index. */
    public ListSqlBuilder searchingFolded(String column) {
        query.searchPatterns().forEach(pattern -> where(column + " LIKE ?", pattern));
        return this;
    }

    /** {@code order} is the default order. It must leave no ties, or pages could overlap. */
    public <T> Rows<T> rows(String select, Class<T> type, List<Column<T>> columns, String order) {
        return new Selected<>(select, type, sorted(columns, order), Function.identity());
    }

    /** Selects only ids, and has {@code load} fetch each page's rows in the same order. */
    public <T, C> Rows<T> loadedRows(
            String id, Function<List<Long>, List<T>> load, List<Column<C>> columns, String order) {
        return new Selected<>(id, Long.class, sorted(columns, order), load);
    }

    /** Makes a {@code load} function that joins only one page's rows, and drops those that fail {@code condition}. */
    public <T> Function<List<Long>, List<T>> loader(String id, String select, String condition, RowMapper<T> mapper) {
        String sql = "SELECT " + select + " FROM " + from
                + " JOIN unnest(:ids::bigint[]) WITH ORDINALITY AS wanted (id, place) ON wanted.id = " + id
                + " WHERE " + condition + " ORDER BY wanted.place";
        return ids -> jdbc.sql(sql)
                .params(params)
                .param("ids", ids.stream().mapToLong(each -> each).toArray())
                .query(mapper)
                .list();
    }

    /** Makes a statement for sums and groups over the same rows. */
    public JdbcClient.StatementSpec statement(String select, String rest) {
        return jdbc.sql(sql(select) + " " + rest).params(params);
    }

    /** Makes the statement {@code outer}, which reads the selected rows from a table named "selected". */
    public JdbcClient.StatementSpec nested(String select, String rest, String outer) {
        return jdbc.sql("WITH selected AS (" + sql(select) + " " + rest + ") " + outer)
                .params(params);
    }

    private String sql(String select) {
        return "SELECT " + select + " FROM " + from + " WHERE " + passes();
    }

    private String passes() {
        return EVERY_ROW + String.join("", conditions);
    }

    /**
     * {@code indexedParts} gives conditions, each with its order. One after another, the parts hold the first rows of
     * the sort, and an index finds each of them.
     */
    private record Sorting(String orderBy, Supplier<List<String>> indexedParts) {}

    private <T> Sorting sorted(List<Column<T>> columns, String usual) {
        return query.sort(columns.stream()
                        .filter(column -> column.order() != null)
                        .toList())
                .map(sort -> sorted(requireNonNull(sort.column().order()), sort.descending(), usual))
                .orElse(new Sorting("ORDER BY " + usual, List::of));
    }

    private Sorting sorted(Column.Order order, boolean descending, String usual) {
        return new Sorting(
                "ORDER BY " + order.towards(descending) + ", " + usual,
                order.isIndexed() && !passesFew ? () -> indexedParts(order, descending, usual) : List::of);
    }

    /**
     * An index cannot serve a sort across a left join until the nulls, which come last, are left out. Nor does it help
     * when most rows share one code, so each code is then a part of its own.
     */
    private List<String> indexedParts(Column.Order order, boolean descending, String usual) {
        String direction = order.withoutNulls().towards(descending);
        if (order.fewValuesIn() == null) {
            return List.of("%s IS NOT NULL ORDER BY %s, %s".formatted(order.sql(), direction, usual));
        }
        String lowest = "SELECT min(%s) FROM %s".formatted(order.sql(), order.fewValuesIn());
        List<String> parts = new ArrayList<>();
        jdbc.sql("""
                        WITH RECURSIVE found (code) AS (%s UNION ALL SELECT (%1$s WHERE %s > found.code) FROM found WHERE code IS NOT NULL)
                        SELECT code FROM found WHERE code IS NOT NULL ORDER BY code %s""".formatted(lowest, order.sql(), descending ? "DESC" : "")).query(row -> {
            String name = "code" + parts.size();
            param(name, row.getString(1));
            parts.add("%s = :%s ORDER BY %s".formatted(order.sql(), name, usual));
        });
        return parts;
    }

    private final class Selected<R, T> implements Rows<T> {
        private final String select;
        private final Class<R> type;
        private final Sorting sorting;
        private final Function<List<R>, List<T>> complete;

        Selected(String select, Class<R> type, Sorting sorting, Function<List<R>, List<T>> complete) {
            this.select = select;
            this.type = type;
            this.sorting = sorting;
            this.complete = complete;
        }

        @Override
        public long count(long most) {
            return jdbc.sql("SELECT count(*) FROM (" + sql("1") + " LIMIT " + most + ") counted")
                    .params(params)
                    .query(Long.class)
                    .single();
        }

        @Override
        public List<T> slice(long skip, int limit) {
            long end = skip + limit;
            List<R> first = end > MOST_ROWS_BY_INDEX ? List.of() : firstByIndex((int) end);
            return complete.apply(
                    first.size() == end
                            ? first.subList((int) skip, (int) end)
                            : statement(select, sorting.orderBy() + " OFFSET " + skip + " LIMIT " + limit)
                                    .query(type)
                                    .list());
        }

        /**
         * Follows the sort's index, and may give up with fewer rows than wanted. A filter that passes many rows soon fills
         * a page this way. One that passes few does not, but those few are quick to sort.
         */
        private List<R> firstByIndex(int wanted) {
            List<R> found = new ArrayList<>();
            int left = conditions.isEmpty() ? wanted : MOST_ROWS_FILTERED_BY_INDEX;
            for (String part : sorting.indexedParts().get()) {
                String sql = "SELECT CASE WHEN " + passes() + " THEN " + select + " END FROM " + from + " WHERE " + part
                        + " LIMIT " + left;
                try (Stream<Optional<R>> rows = jdbc
                        .sql(sql)
                        .params(params)
                        .withFetchSize(FETCHED_ROWS)
                        .query((row, number) -> Optional.ofNullable(row.getObject(1, type)))
                        .stream()) {
                    for (Iterator<Optional<R>> each = rows.iterator();
                            found.size() < wanted && each.hasNext();
                            left--) {
                        each.next().ifPresent(found::add);
                    }
                }
                if (left == 0 || found.size() == wanted) {
                    break;
                }
            }
            return found;
        }

        @Override
        public void forEach(Consumer<T> action) {
            try (Stream<R> rows =
                    statement(select, sorting.orderBy()).withFetchSize(FETCHED_ROWS).query(type).stream()) {
                List<R> batch = new ArrayList<>();
                for (Iterator<R> each = rows.iterator(); each.hasNext(); ) {
                    batch.add(each.next());
                    if (batch.size() == FETCHED_ROWS || !each.hasNext()) {
                        complete.apply(batch).forEach(action);
                        batch.clear();
                    }
                }
            }
        }

        @Override
        public boolean canSortBy(Column<T> column) {
            return column.order() != null;
        }
    }
}
