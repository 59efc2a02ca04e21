package org.cellbench.service.lists;

import java.util.List;

/**
 * A list that people can search, filter, sort, page and export. Each bean of this type gets export routes, and its
 * {@code @RequiresRole} says who may use them.
 */
public interface ListDefinition<T> {
    /** The name appears in the export's path and file name. */
    String name();

    List<Column<T>> columns();

    default List<Filter> filters() {
        return List.of();
    }

    Rows<T> rows(ListQuery query);

    /** The default is enough for a whole bank of 120 V. */
    default int pageSize() {
        return 60;
    }

    /** A page counts the list only this far, since a count has to find each row. */
    default int countedRows() {
        return 10_000;
    }

    default ListPage page(ListQuery query) {
        return ListPage.of(this, rows(query), query);
    }

    default Listing<T> listing(ListQuery query) {
        return rows(query).listing(query);
    }
}
