package org.cellbench.service.results.capacity;

import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import java.util.Objects;
import org.cellbench.diagnostics.capacity.Capacity;
import org.cellbench.diagnostics.capacity.CapacityVerdict;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.service.batteries.RatingColumns;
import org.hibernate.annotations.ColumnTransformer;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** A capacity test's grade, with the rating and the method that it was reached by. */
@Entity
@SuppressWarnings("UnusedVariable") // Queries read the method and the verdict.
public class CapacityResult {
    @Id
    private long runId;

    private String method;

    @Enumerated(EnumType.STRING)
    private CapacityVerdict verdict;

    private @Nullable Double share;
    private @Nullable Double earlierAh;

    @ColumnTransformer(write = "?::jsonb")
    private String content;

    @Embedded
    private RatingColumns rating;

    protected CapacityResult() {}

    CapacityResult(long runId, Capacity capacity, Rating rating, @Nullable Capacity earlier) {
        this.runId = runId;
        this.method = capacity.method();
        this.verdict = capacity.verdict();
        this.share = capacity.share();
        this.earlierAh = correctedAh(earlier);
        this.content = JsonMapper.shared().writeValueAsString(capacity);
        this.rating = RatingColumns.of(rating);
    }

    public long runId() {
        return runId;
    }

    public Capacity capacity() {
        return read(content);
    }

    boolean wasHeldAgainst(@Nullable Capacity earlier) {
        return Objects.equals(earlierAh, correctedAh(earlier));
    }

    private static @Nullable Double correctedAh(@Nullable Capacity capacity) {
        return capacity == null ? null : capacity.correctedAh();
    }

    public static Capacity read(String content) {
        return JsonMapper.shared().readValue(content, Capacity.class);
    }

    public Rating rating() {
        return rating.toRating();
    }
}
