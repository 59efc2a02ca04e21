package org.cellbench.service.fleet;

/** Whole years since a battery was installed. */
enum AgeBand {
    UNDER_1,
    FROM_1,
    FROM_2,
    FROM_3,
    FROM_4,
    UNKNOWN;

    /** The name of the band of {@code b}. */
    static final String SQL = """
            CASE WHEN b.installed_on IS NULL THEN 'UNKNOWN'
                 WHEN b.installed_on > current_date - interval '1 year' THEN 'UNDER_1'
                 ELSE 'FROM_' || least(4, extract(year FROM age(b.installed_on)))::integer END""";
}
