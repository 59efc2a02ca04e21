package org.cellbench.diagnostics.logs;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.cellbench.diagnostics.Curve;
import org.jspecify.annotations.Nullable;

/**
 * A log as read, with its times counted from its start.
 *
 * @param startedAt null if the log gives no sure date
 * @param warnings what was skipped, repaired or assumed
 * @param columns the heading that each quantity was read from
 * @param positiveCurrent what it meant in the file; null if that was one thing here and another there
 */
public record RecordedLog(
        Curve curve,
        @Nullable Instant startedAt,
        boolean simulated,
        List<String> warnings,
        Map<Quantity, String> columns,
        LogOptions.@Nullable PositiveCurrent positiveCurrent) {}
