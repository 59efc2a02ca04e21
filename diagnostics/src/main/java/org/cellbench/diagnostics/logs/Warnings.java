package org.cellbench.diagnostics.logs;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Gathers warnings. Those about rows are grouped by cause, so that they stay few however many rows there are. */
final class Warnings {
    private static final int LINES_NAMED = 20;

    private static final class Lines {
        final List<Integer> first = new ArrayList<>();
        int count;
    }

    private final Map<String, Lines> linesByProblem = new LinkedHashMap<>();
    private final List<String> general = new ArrayList<>();

    void add(String warning) {
        general.add(warning);
    }

    void atLine(int line, String problem) {
        Lines lines = linesByProblem.computeIfAbsent(problem, key -> new Lines());
        if (lines.count++ < LINES_NAMED) {
            lines.first.add(line);
        }
    }

    List<String> all() {
        List<String> all = new ArrayList<>(general);
        linesByProblem.forEach((problem, lines) -> all.add((lines.count == 1 ? "line " : "lines ")
                + lines.first.stream().map(String::valueOf).collect(Collectors.joining(", "))
                + (lines.count > LINES_NAMED ? " and " + (lines.count - LINES_NAMED) + " more" : "")
                + ": " + problem));
        return all;
    }
}
