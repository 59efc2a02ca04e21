package org.cellbench.service.database;

/** Parts of HQL for queries that take many keys, and run so often that translating them each time would show. */
public final class ArrayQueries {
    /** Follow this with the key's path, and then with {@link #IN_ARRAY}. */
    public static final String WHERE = " where cast(sql('? = ANY (?) AND ?', ";

    /**
     * Hibernate keeps no translation of a query whose parameter could be a list. A function's last argument could, so the
     * array must not come last.
     */
    public static final String IN_ARRAY = ", ?1, true) as Boolean)";

    private ArrayQueries() {}
}
