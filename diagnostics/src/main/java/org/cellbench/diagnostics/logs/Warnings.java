package org.cellbench.diagnostics.logs;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellbench.diagnostics.phrases.Phrase;
import org.cellbench.diagnostics.phrases.PhraseCode;

/** Gathers warnings. Those about rows are grouped by cause, so that they stay few however many rows there are. */
final class Warnings {
    private static final int LINES_NAMED = 20;

    private static final class Lines {
        final List<Integer> first = new ArrayList<>();
        int count;
    }

    private final Map<Phrase, Lines> linesByProblem = new LinkedHashMap<>();
    private final List<Phrase> general = new ArrayList<>();

    void add(Phrase warning) {
        general.add(warning);
    }

    void add(PhraseCode code, Object... arguments) {
        add(Phrase.of(code, arguments));
    }

    void atLine(int line, Phrase problem) {
        Lines lines = linesByProblem.computeIfAbsent(problem, key -> new Lines());
        if (lines.count++ < LINES_NAMED) {
            lines.first.add(line);
        }
    }

    List<Phrase> all() {
        List<Phrase> all = new ArrayList<>(general);
        linesByProblem.forEach((problem, lines) -> {
            Phrase named = Phrase.joined(", ", lines.first);
            all.add(
                    lines.count > LINES_NAMED
                            ? Phrase.of(PhraseCode.AT_LINES_AND_MORE, named, lines.count - LINES_NAMED, problem)
                            : Phrase.of(lines.count == 1 ? PhraseCode.AT_LINE : PhraseCode.AT_LINES, named, problem));
        });
        return all;
    }
}
