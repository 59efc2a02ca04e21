package org.cellbench.service.database;

/** Settings for a transaction in which every query finds its few rows by a key. */
public final class KeyedPlans {
    /**
     * Planning such a query costs more than running it, so each is planned once. Scans are ruled out, because a plan that
     * was made while a table was small would keep scanning it.
     */
    public static final String SQL = "SET LOCAL plan_cache_mode = force_generic_plan; SET LOCAL enable_seqscan = off; "
            + "SET LOCAL enable_hashjoin = off; SET LOCAL enable_mergejoin = off";

    private KeyedPlans() {}
}
