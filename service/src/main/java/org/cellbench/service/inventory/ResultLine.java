package org.cellbench.service.inventory;

import static java.util.Objects.requireNonNull;

import java.time.ZoneId;
import java.util.Map;
import org.cellbench.service.results.TypedFigures;
import org.cellbench.service.runs.TypedRun;
import org.jspecify.annotations.Nullable;

/**
 * One row of a spreadsheet of results, read and checked.
 *
 * @param run null if the row has {@code problems}, which are keyed by field
 */
public record ResultLine(
        int line, String tag, ZoneId zone, @Nullable TypedRun run, Map<String, String> problems) {
    TypedRun soundRun() {
        return requireNonNull(run);
    }

    public String figures() {
        return String.join(
                " · ",
                TypedFigures.of(soundRun().procedure(), soundRun().readings()).values());
    }
}
