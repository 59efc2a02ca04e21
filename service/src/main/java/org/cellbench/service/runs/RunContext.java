package org.cellbench.service.runs;

import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.Embeddable;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.jspecify.annotations.Nullable;

/** What goes with a start but not to the tester. {@code chargeProfile} is the version that a charge was set by. */
@Embeddable
public record RunContext(
        @Nullable String asset,
        @Nullable String workOrder,
        @Nullable Integer chargeProfile) {
    public static final RunContext NONE = new RunContext(null, null, null);

    private static final int MOST_CHARS = 100;

    public static RunContext checked(@Nullable String asset, @Nullable String workOrder, InputCheck check) {
        return new RunContext(
                check.optionalLine("asset", Messages.of("common.assetText"), asset, MOST_CHARS),
                check.optionalLine("workOrder", Messages.of("bench.workOrder"), workOrder, MOST_CHARS),
                null);
    }

    public RunContext withAsset(@Nullable String otherAsset) {
        return new RunContext(otherAsset, workOrder, chargeProfile);
    }

    public RunContext withProfile(@Nullable Integer version) {
        return new RunContext(asset, workOrder, version);
    }

    public String summary() {
        return requireNonNullElse(asset, Formats.NOTHING) + " / " + requireNonNullElse(workOrder, Formats.NOTHING);
    }
}
