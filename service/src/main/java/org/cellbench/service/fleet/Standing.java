package org.cellbench.service.fleet;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.diagnostics.cranking.Verdict;

/** What a battery's latest valid load test calls for, most urgent first. */
enum Standing {
    REPLACE(Verdict.REPLACE, Verdict.BAD_CELL),
    CHARGE(Verdict.CHARGE_AND_RETEST, Verdict.GOOD_RECHARGE),
    WATCH(Verdict.MARGINAL),
    UNJUDGED(Verdict.NEEDS_RATING),
    GOOD(Verdict.GOOD);

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<Verdict> verdicts;

    Standing(Verdict... verdicts) {
        this.verdicts = List.of(verdicts);
    }

    /** An SQL expression for the rank of the standing, from a column {@code verdict} that may be null. */
    static String rankSql() {
        return Stream.of(values())
                .flatMap(standing ->
                        standing.verdicts.stream().map(verdict -> "WHEN '" + verdict + "' THEN " + standing.rank()))
                .collect(Collectors.joining(" ", "CASE verdict ", " ELSE " + UNJUDGED.rank() + " END"));
    }

    int rank() {
        return List.of(values()).indexOf(this);
    }
}
