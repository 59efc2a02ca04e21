package org.cellbench.service.results;

import jakarta.persistence.DiscriminatorColumn;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import java.time.Instant;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.service.batteries.RatingColumns;
import org.cellbench.service.runs.Run;

/** A run's verdict, with the method and the rating that it was reached by. Each kind of result is a subclass. */
@Entity
@DiscriminatorColumn(name = "kind")
public abstract class Result {
    @Id
    private long runId;

    @Enumerated(EnumType.STRING)
    private Aspect aspect;

    private String verdict;
    private String method;
    private Instant judgedAt;

    @Embedded
    private RatingColumns rating;

    protected Result() {}

    protected Result(Run run, Aspect aspect, Enum<?> verdict, String method, Rating rating, Instant now) {
        this.runId = run.id();
        this.aspect = aspect;
        this.verdict = verdict.name();
        this.method = method;
        this.judgedAt = now;
        this.rating = RatingColumns.of(rating);
    }

    /** Tells whether to grade the run again now that its battery has this rating. A final verdict keeps its rating. */
    protected abstract boolean awaitsRating(Rating present);

    public long runId() {
        return runId;
    }

    public Aspect aspect() {
        return aspect;
    }

    public String verdictName() {
        return verdict;
    }

    public String method() {
        return method;
    }

    public Instant judgedAt() {
        return judgedAt;
    }

    public Rating rating() {
        return rating.toRating();
    }
}
