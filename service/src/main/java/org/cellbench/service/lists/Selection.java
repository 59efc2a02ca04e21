package org.cellbench.service.lists;

import java.sql.Timestamp;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellbench.service.roles.Caller;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Builds a list's SQL. Only the service's own text goes into it; what a user typed is always a parameter. */
public final class Selection {
    private static final int FETCHED_ROWS = 500;

    private final JdbcClient jdbc;
    private final String from;
    private final ListQuery query;
    private final List<String> conditions = new ArrayList<>(List.of("true"));
    private final Map<String, Object> params = new HashMap<>();

    public Selection(JdbcClient jdbc, String from, ListQuery query) {
        this.jdbc = jdbc;
        this.from = from;
        this.query = query;
    }

    public Selection param(String name, Object value) {
        params.put(
                name,
                value instanceof Instant time
                        ? Timestamp.from(time)
                        : value instanceof Enum<?> code ? code.name() : value);
        return this;
    }

    public Selection where(String condition) {
        conditions.add("(" + condition + ")");
        return this;
    }

    /** The condition holds the value as {@code ?}. Null leaves it out. */
    public Selection where(String condition, @Nullable Object value) {
        if (value == null) {
            return this;
        }
        String name = "p" + params.size();
        return param(name, value).where(condition.replace("?", ":" + name));
    }

    /** Only rows at the caller's sites, and at the one that they chose, if they chose one. */
    public Selection atSite(String column, @Nullable Long chosenId) {
        return where(Caller.current().sqlSeeing(column)).where(column + " = ?", chosenId);
    }

    /** {@code columns} are those that the search looks in, with commas between. */
    public Selection searching(String columns) {
        query.searchWords().forEach(word -> where("strpos(folded(concat_ws(' ', " + columns + ")), ?) > 0", word));
        return this;
    }

    /** {@code order} is the usual one; it must leave no ties, or pages could overlap. */
    public <T> Rows<T> rows(String select, Class<T> type, List<Column<T>> columns, String order) {
        return new Selected<>(select, type, sorted(columns, order), Function.identity());
    }

    /** For rows that are entities: {@code load} is given a page's ids, and keeps their order. */
    public <T> Rows<T> loadedRows(
            String id, Function<List<Long>, List<T>> load, List<Column<T>> columns, String order) {
        return new Selected<>(id, Long.class, sorted(columns, order), load);
    }

    /** For sums and groups over the same rows. */
    public JdbcClient.StatementSpec statement(String select, String rest) {
        return jdbc.sql(sql(select) + " " + rest).params(params);
    }

    /** {@code outer} reads what is selected here as a table named "selected". */
    public JdbcClient.StatementSpec nested(String select, String rest, String outer) {
        return jdbc.sql("WITH selected AS (" + sql(select) + " " + rest + ") " + outer)
                .params(params);
    }

    private String sql(String select) {
        return "SELECT " + select + " FROM " + from + " WHERE " + String.join(" AND ", conditions);
    }

    private <T> String sorted(List<Column<T>> columns, String usual) {
        return "ORDER BY "
                + query.sort(columns.stream()
                                .filter(column -> column.orderSql() != null)
                                .toList())
                        .map(sort -> sort.column().orderSql() + (sort.descending() ? " DESC" : "") + " NULLS LAST, ")
                        .orElse("")
                + usual;
    }

    private final class Selected<R, T> implements Rows<T> {
        private final String select;
        private final Class<R> type;
        private final String orderBy;
        private final Function<List<R>, List<T>> complete;

        Selected(String select, Class<R> type, String orderBy, Function<List<R>, List<T>> complete) {
            this.select = select;
            this.type = type;
            this.orderBy = orderBy;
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
            return complete.apply(statement(select, orderBy + " OFFSET " + skip + " LIMIT " + limit)
                    .query(type)
                    .list());
        }

        @Override
        public void forEach(Consumer<T> action) {
            try (Stream<R> rows = statement(select, orderBy).withFetchSize(FETCHED_ROWS).query(type).stream()) {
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
            return column.orderSql() != null;
        }
    }
}
