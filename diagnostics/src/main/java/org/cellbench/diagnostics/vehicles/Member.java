package org.cellbench.diagnostics.vehicles;

import java.time.Instant;
import java.time.LocalDate;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.fleet.Health;
import org.jspecify.annotations.Nullable;

/**
 * One battery of a pack.
 *
 * @param strength from its latest test, if that showed how strong it is
 * @param rest its latest rest voltage, unless it was charged since
 */
public record Member(
        String tag,
        Chemistry chemistry,
        int cells,
        @Nullable LocalDate installedOn,
        Health health,
        @Nullable Strength strength,
        @Nullable Rest rest) {

    /** The CCA and its range, as shares of the rating. */
    public record Strength(Instant at, String method, double low, double estimate, double high) {}

    public record Rest(Instant at, double volts) {}
}
