package org.cellbench.service.rules;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One version of the thresholds or of a charge profile. The first is built in, and has no author. */
public record Version(
        String subject,
        int version,
        Map<String, Double> settings,
        @Nullable String savedBy,
        @Nullable Instant savedAt) {
    double get(String name) {
        return requireNonNull(settings.get(name));
    }
}
