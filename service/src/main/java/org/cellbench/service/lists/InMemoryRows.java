package org.cellbench.service.lists;

import java.math.BigDecimal;
import java.text.Collator;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.cellbench.service.messages.Preferences;

/** The rows of a list that is short enough to search and sort in memory, by what its cells show. */
public final class InMemoryRows<T> implements Rows<T> {
    private final List<T> rows;

    /** The rows keep their given order unless the query names another. */
    public InMemoryRows(List<T> all, List<Column<T>> columns, ListQuery query) {
        List<String> words = query.searchWords();
        rows = new ArrayList<>(all);
        rows.removeIf(row -> !words.isEmpty() && !holdsAll(row, columns, words));
        query.sort(columns.stream().filter(this::canSortBy).toList()).ifPresent(sort -> {
            Comparator<Object> ascending =
                    byValue(Collator.getInstance(Preferences.current().getLocale()));
            rows.sort(Comparator.comparing(
                    row -> sort.column().cell().apply(row).value(),
                    Comparator.nullsLast(sort.descending() ? ascending.reversed() : ascending)));
        });
    }

    private static <T> boolean holdsAll(T row, List<Column<T>> columns, List<String> words) {
        String shown = ListQuery.folded(
                columns.stream().map(column -> column.cell().apply(row).text()).collect(Collectors.joining(" ")));
        return words.stream().allMatch(shown::contains);
    }

    /** Dates are compared as ISO text, which sorts in time order. */
    private static Comparator<Object> byValue(Collator alphabet) {
        return (one, other) -> one instanceof BigDecimal first && other instanceof BigDecimal second
                ? first.compareTo(second)
                : alphabet.compare(one.toString(), other.toString());
    }

    @Override
    public long count(long most) {
        return Math.min(most, rows.size());
    }

    @Override
    public List<T> slice(long skip, int limit) {
        return rows.stream().skip(skip).limit(limit).toList();
    }

    @Override
    public void forEach(Consumer<T> action) {
        rows.forEach(action);
    }

    @Override
    public boolean canSortBy(Column<T> column) {
        return column.shown() != Column.Shown.ON_PAGES;
    }
}
