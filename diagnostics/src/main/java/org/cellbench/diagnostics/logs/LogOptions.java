package org.cellbench.diagnostics.logs;

import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * Settles what a file leaves open; null means "work it out".
 *
 * @param zone for dates that name no offset
 */
public record LogOptions(
        ZoneId zone,
        @Nullable PositiveCurrent positiveCurrent,
        @Nullable DateOrder dateOrder) {
    public enum PositiveCurrent {
        CHARGE,
        DISCHARGE
    }

    public enum DateOrder {
        DMY,
        MDY
    }
}
