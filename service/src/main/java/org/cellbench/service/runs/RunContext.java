package org.cellbench.service.runs;

import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.Embeddable;
import jakarta.persistence.ManyToOne;
import org.cellbench.service.assets.Asset;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.messages.Formats;
import org.jspecify.annotations.Nullable;

/**
 * What is recorded with a run but is not sent to its tester.
 *
 * @param chargeProfile the version of the profile that a charge was set by
 */
@Embeddable
public record RunContext(
        @ManyToOne @Nullable Asset asset,
        @Nullable String workOrder,
        @Nullable Integer chargeProfile) {
    public static final RunContext NONE = new RunContext(null, null, null);

    public static @Nullable String checkedWorkOrder(@Nullable String typed, InputCheck check) {
        return check.optionalLine("workOrder", "run.input.workOrder", typed, 100);
    }

    public RunContext withAsset(@Nullable Asset otherAsset) {
        return new RunContext(otherAsset, workOrder, chargeProfile);
    }

    public RunContext withProfile(@Nullable Integer version) {
        return new RunContext(asset, workOrder, version);
    }

    public @Nullable String assetName() {
        return Asset.nameOf(asset);
    }

    public String summary() {
        return requireNonNullElse(assetName(), Formats.NOTHING) + " / "
                + requireNonNullElse(workOrder, Formats.NOTHING);
    }
}
