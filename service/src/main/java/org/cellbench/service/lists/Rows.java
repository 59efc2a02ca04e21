package org.cellbench.service.lists;

import java.util.List;
import java.util.function.Consumer;

/** The rows that a query selected, in its order. */
public interface Rows<T> {
    /** Stops counting at {@code most}. */
    long count(long most);

    List<T> slice(long skip, int limit);

    /** Within a transaction, it keeps only a few rows in memory at a time. */
    void forEach(Consumer<T> action);

    boolean canSortBy(Column<T> column);

    /** Returns a page for the API. The cursor is an offset, so added or removed rows shift the later pages. */
    default Listing<T> listing(ListQuery query) {
        long skip = Listing.position(query.cursor(), 0, Integer::parseUnsignedInt) & 0xFFFF_FFFFL;
        int size = query.limit();
        return Listing.of(slice(skip, size + 1), size, last -> String.valueOf(skip + size));
    }
}
