package org.cellbench.service.lists;

import java.util.function.Function;
import java.util.function.Predicate;
import org.cellbench.service.messages.Messages;
import org.jspecify.annotations.Nullable;

/**
 * One column of a list.
 *
 * @param name in the URL's {@code sort}
 * @param labelKey of its heading; a key that no bundle has is the heading itself
 * @param unit for a file's heading, since its cells are bare numbers
 * @param order what a list in the database sorts it by; null if it cannot
 */
public record Column<T>(
        String name,
        String labelKey,
        String unit,
        Shown shown,
        @Nullable Order order,
        Function<T, Cell> cell) {
    /** Nulls come last either way. Saying so of what has none would keep an index from serving both directions. */
    record Order(String sql, boolean mayBeNull, boolean hasJoinedIndex) {
        String towards(boolean descending) {
            return sql + (descending ? " DESC" : "") + (mayBeNull ? " NULLS LAST" : "");
        }

        Order withoutNulls() {
            return new Order(sql, false, hasJoinedIndex);
        }
    }

    public enum Shown {
        ALWAYS,
        NOT_ON_PHONES,
        ON_PAGES,
        IN_FILES
    }

    public static <T> Column<T> of(String name, String labelKey, Function<T, Cell> cell) {
        return new Column<>(name, labelKey, "", Shown.ALWAYS, null, cell);
    }

    public static <T> Column<T> text(String name, String labelKey, Function<T, @Nullable String> text) {
        return of(name, labelKey, row -> Cell.text(text.apply(row)));
    }

    public static <T> Column<T> number(
            String name, String labelKey, int decimals, String unit, Function<T, @Nullable Number> value) {
        return Column.<T>of(name, labelKey, row -> Cell.number(value.apply(row), decimals, unit))
                .in(unit);
    }

    public static <T> Column<T> percent(String name, String labelKey, Function<T, @Nullable Double> share) {
        return Column.<T>of(name, labelKey, row -> Cell.percent(share.apply(row)))
                .in("%");
    }

    public static <T> Column<T> simulated(Predicate<T> is) {
        return Column.<T>of("simulated", "label.simulated", row -> Cell.flag(is.test(row)))
                .inFilesOnly();
    }

    public static <T> Column<T> buttons(Function<T, Cell> cell) {
        return new Column<>("actions", "label.actions", "", Shown.ON_PAGES, null, cell);
    }

    public Column<T> in(String otherUnit) {
        return new Column<>(name, labelKey, otherUnit, shown, order, cell);
    }

    public Column<T> wide() {
        return new Column<>(name, labelKey, unit, Shown.NOT_ON_PHONES, order, cell);
    }

    public Column<T> inFilesOnly() {
        return new Column<>(name, labelKey, unit, Shown.IN_FILES, order, cell);
    }

    public Column<T> sortedBy(String sql) {
        return new Column<>(name, labelKey, unit, shown, new Order(sql, true, false), cell);
    }

    /** For an indexed column of a table that is left-joined. */
    public Column<T> sortedByJoinedIndex(String sql) {
        return new Column<>(name, labelKey, unit, shown, new Order(sql, true, true), cell);
    }

    public Column<T> sortedByNonNull(String sql) {
        return new Column<>(name, labelKey, unit, shown, new Order(sql, false, false), cell);
    }

    public String label() {
        return Messages.find(labelKey).orElse(labelKey);
    }
}
