package org.cellbench.diagnostics.logs;

import java.time.Instant;
import java.util.List;
import org.cellbench.diagnostics.Curve;
import org.jspecify.annotations.Nullable;

/**
 * A log as read, with its first sample at time zero.
 *
 * @param startedAt null if the log has no dates
 * @param warnings what was skipped or repaired, by line
 */
public record RecordedLog(Curve curve, @Nullable Instant startedAt, boolean simulated, List<String> warnings) {}
