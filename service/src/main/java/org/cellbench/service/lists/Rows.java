package org.cellbench.service.lists;

import java.util.List;
import java.util.function.Consumer;

/** The rows that a query chose, in its order. */
public interface Rows<T> {
    /** Stops counting at {@code most}. */
    long count(long most);

    List<T> slice(long skip, int limit);

    /** In a transaction, it holds only a few of them at a time. */
    void forEach(Consumer<T> action);

    boolean canSortBy(Column<T> column);

    /** For the API. The cursor is a position, so rows that come or go meanwhile shift the later pages. */
    default Listing<T> listing(ListQuery query) {
        long skip = Listing.position(query.cursor(), 0, Integer::parseUnsignedInt) & 0xFFFF_FFFFL;
        int size = query.limit();
        return Listing.of(slice(skip, size + 1), size, last -> String.valueOf(skip + size));
    }
}
