package org.cellbench.service.runs;

import java.time.Instant;
import org.cellbench.diagnostics.cranking.Readings;
import org.cellbench.protocol.Procedure;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * A checked result from an instrument that keeps no curve, before it is stored.
 *
 * @param key a run with this key is stored only once
 */
public record TypedRun(
        String key,
        Procedure procedure,
        Instant at,
        Readings readings,
        @Nullable String instrument,
        @Nullable String asset,
        @Nullable String workOrder) {

    String figuresJson() {
        ObjectNode figures = JsonMapper.shared().valueToTree(readings);
        return figures.removeNulls().toString();
    }

    /** A voltage that is typed with a charge may be from before it, during it or after it. */
    @Nullable
    Double restVolts() {
        return procedure == Procedure.CHARGE ? null : readings.restVolts();
    }
}
