package org.cellbench.service.fleet;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a battery's latest verdicts call for, most urgent first. Of cranking and capacity, the worse counts. */
enum Standing {
    REPLACE("REPLACE", "BAD_CELL"),
    CHARGE("CHARGE_AND_RETEST", "GOOD_RECHARGE"),
    WATCH("MARGINAL", "WATCH"),
    UNJUDGED(),
    GOOD("GOOD");

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> verdicts;

    Standing(String... verdicts) {
        this.verdicts = List.of(verdicts);
    }

    /** An SQL expression for the rank of the standing, from two columns of verdicts that may be null. */
    static String rankSql(String cranking, String capacity) {
        return "coalesce(least(" + rankOf(cranking) + ", " + rankOf(capacity) + "), " + UNJUDGED.rank() + ")";
    }

    private static String rankOf(String column) {
        return Stream.of(values())
                .flatMap(standing ->
                        standing.verdicts.stream().map(verdict -> "WHEN '" + verdict + "' THEN " + standing.rank()))
                .collect(Collectors.joining(" ", "CASE " + column + " ", " END"));
    }

    int rank() {
        return List.of(values()).indexOf(this);
    }
}
