package org.cellbench.service.fleet;

import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Whole years since a battery was installed. */
enum AgeBand {
    UNDER_1,
    FROM_1,
    FROM_2,
    FROM_3,
    FROM_4,
    UNKNOWN;

    /** This expression gives the name of the band of the standing {@code f}. */
    static final String SQL = "CASE "
            + Stream.of(values())
                    .map(band -> "WHEN " + band.condition() + " THEN '" + band + "'")
                    .collect(Collectors.joining(" "))
            + " END";

    /** Returns the SQL condition that the standing {@code f} is in this band. */
    String condition() {
        return switch (this) {
            case UNKNOWN -> "f.installed_on IS NULL";
            case UNDER_1 -> "f.installed_on > " + yearsAgo(1);
            case FROM_4 -> "f.installed_on <= " + yearsAgo(4);
            case FROM_1 -> forOneYearFrom(1);
            case FROM_2 -> forOneYearFrom(2);
            case FROM_3 -> forOneYearFrom(3);
        };
    }

    private static String forOneYearFrom(int years) {
        return "f.installed_on <= " + yearsAgo(years) + " AND f.installed_on > " + yearsAgo(years + 1);
    }

    /** A subquery is evaluated once rather than for each row. */
    private static String yearsAgo(int years) {
        return "(SELECT (:now::timestamptz::date - interval '" + years + " years')::date)";
    }
}
