package org.cellbench.service.testers;

import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.Embeddable;
import org.cellbench.service.support.Formats;
import org.cellbench.service.support.InputCheck;
import org.cellbench.service.words.Words;
import org.jspecify.annotations.Nullable;

/** What goes with a start but not to the tester. {@code chargeProfile} is the version that a charge was set by. */
@Embeddable
public record Paperwork(
        @Nullable String asset,
        @Nullable String workOrder,
        @Nullable Integer chargeProfile) {
    public static final Paperwork NONE = new Paperwork(null, null, null);

    private static final int MOST_CHARS = 100;

    public static Paperwork checked(@Nullable String asset, @Nullable String workOrder, InputCheck check) {
        return new Paperwork(
                check.optionalLine("asset", Words.of("common.assetText"), asset, MOST_CHARS),
                check.optionalLine("workOrder", Words.of("bench.workOrder"), workOrder, MOST_CHARS),
                null);
    }

    public Paperwork withAsset(@Nullable String otherAsset) {
        return new Paperwork(otherAsset, workOrder, chargeProfile);
    }

    public Paperwork withProfile(@Nullable Integer version) {
        return new Paperwork(asset, workOrder, version);
    }

    public String summary() {
        return requireNonNullElse(asset, Formats.NOTHING) + " / " + requireNonNullElse(workOrder, Formats.NOTHING);
    }
}
