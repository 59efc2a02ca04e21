package org.cellbench.service.results.capacity;

import jakarta.persistence.DiscriminatorValue;
import jakarta.persistence.Entity;
import java.time.Instant;
import java.util.Objects;
import org.cellbench.diagnostics.capacity.Capacity;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.service.results.Aspect;
import org.cellbench.service.results.Result;
import org.cellbench.service.runs.Run;
import org.hibernate.annotations.ColumnTransformer;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** A capacity test's result. */
@Entity
@DiscriminatorValue("CAPACITY_TEST")
public class CapacityResult extends Result {
    private @Nullable Double capacityShare;

    /** This is the corrected Ah of the earlier test that the result was compared with, if there was one. */
    private @Nullable Double earlierAh;

    @ColumnTransformer(write = "?::jsonb")
    private String content;

    protected CapacityResult() {}

    CapacityResult(Run run, Capacity capacity, Rating rating, @Nullable Capacity earlier, Instant now) {
        super(run, Aspect.CAPACITY, capacity.verdict(), capacity.method(), rating, now);
        capacityShare = capacity.share();
        earlierAh = correctedAh(earlier);
        content = JsonMapper.shared().writeValueAsString(capacity);
    }

    /** A result also waits if it assumed the hours or the end voltage. The first method used neither. */
    @Override
    protected boolean awaitsRating(Rating present) {
        boolean answered = (rating().ratedHours() == null && present.ratedHours() != null)
                || (rating().endVoltsPerCell() == null && present.endVoltsPerCell() != null);
        return capacityShare == null || (answered && !method().equals(Capacity.FIRST_METHOD));
    }

    Capacity capacity() {
        return JsonMapper.shared().readValue(content, Capacity.class);
    }

    boolean wasComparedWith(@Nullable Capacity earlier) {
        return Objects.equals(earlierAh, correctedAh(earlier));
    }

    private static @Nullable Double correctedAh(@Nullable Capacity capacity) {
        return capacity == null ? null : capacity.correctedAh();
    }
}
