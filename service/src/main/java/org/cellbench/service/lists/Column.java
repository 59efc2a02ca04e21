package org.cellbench.service.lists;

import java.util.function.Function;
import java.util.function.Predicate;
import org.cellbench.service.messages.Messages;
import org.jspecify.annotations.Nullable;

/**
 * One column of a list.
 *
 * @param name the column's name in the URL's {@code sort}
 * @param labelKey the message key of its heading; a key that no bundle has is shown as it is
 * @param unit the unit for a file's heading, since a file's cells are bare numbers
 * @param order the SQL that sorts by it; null if the database cannot
 */
public record Column<T>(
        String name,
        String labelKey,
        String unit,
        Shown shown,
        @Nullable Order order,
        Function<T, Cell> cell) {
    /**
     * Nulls sort last. {@code NULLS LAST} is left out where it is not needed, so one index serves both directions.
     *
     * @param fewValuesIn the table of a column that has only a few distinct values, with the column's alias
     */
    record Order(
            String sql,
            boolean mayBeNull,
            boolean isIndexed,
            @Nullable String fewValuesIn) {
        String towards(boolean descending) {
            return sql + (descending ? " DESC" : "") + (mayBeNull ? " NULLS LAST" : "");
        }

        Order withoutNulls() {
            return new Order(sql, false, isIndexed, fewValuesIn);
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

    public Column<T> showing(Function<T, Cell> otherCell) {
        return new Column<>(name, labelKey, unit, shown, order, otherCell);
    }

    public Column<T> notOnPhones() {
        return new Column<>(name, labelKey, unit, Shown.NOT_ON_PHONES, order, cell);
    }

    public Column<T> inFilesOnly() {
        return new Column<>(name, labelKey, unit, Shown.IN_FILES, order, cell);
    }

    public Column<T> sortedBy(String sql) {
        return new Column<>(name, labelKey, unit, shown, new Order(sql, true, false, null), cell);
    }

    /** Sorts by an indexed column that may be null, or that belongs to a left-joined table. The list must load by ids. */
    public Column<T> sortedByIndex(String sql) {
        return new Column<>(name, labelKey, unit, shown, new Order(sql, true, true, null), cell);
    }

    /** Sorts by an indexed column of codes, each of which many rows share. {@code table} includes its alias. */
    public Column<T> sortedByCode(String sql, String table) {
        return new Column<>(name, labelKey, unit, shown, new Order(sql, true, true, table), cell);
    }

    public Column<T> sortedByNonNull(String sql) {
        return new Column<>(name, labelKey, unit, shown, new Order(sql, false, false, null), cell);
    }

    /** Returns the heading for a file, whose cells are bare numbers. */
    public Cell heading() {
        return Cell.text(label() + (unit.isEmpty() ? "" : " (" + unit + ")"));
    }

    public String label() {
        return Messages.label(labelKey);
    }
}
