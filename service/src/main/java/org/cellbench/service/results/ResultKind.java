package org.cellbench.service.results;

import java.util.List;
import java.util.Optional;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.segments.Segment;
import org.cellbench.service.runs.Run;
import org.jspecify.annotations.Nullable;

/**
 * One kind of result: how it is graded, which other runs it depends on, and how it is shown. Each kind is a bean in a
 * package of its own. The caller holds the run's lock, and stores what is returned.
 */
public interface ResultKind<R extends Result> {
    /** What a closed run of a known battery is graded from. The curve of a typed run is empty. */
    record Evidence(Run run, Rating rating, Curve curve, List<Segment> segments) {}

    Class<R> resultType();

    /** At most one kind may apply to a run. */
    boolean appliesTo(Run run);

    /** Grades by the battery's present rating. Returns empty if the run gives no result. */
    Optional<R> grade(Evidence evidence, @Nullable R stored);

    /** Grades many runs that have no result yet. A kind overrides this if they can share some work. */
    default List<R> gradeNew(List<Evidence> all) {
        return all.stream().flatMap(each -> grade(each, null).stream()).toList();
    }

    /** Tells whether a result of this kind could depend on that run. Every closed run is asked, so be quick. */
    boolean mayDependOn(RunChanged change);

    /** Returns the ids of the runs whose results may depend on that run, oldest first. */
    List<Long> findDependentRuns(RunChanged change);

    /** Grades by the stored rating and thresholds, after another run has changed. Returns {@code stored} to leave it as it is. */
    Optional<R> regrade(Run run, R stored);

    ResultView view(Run run, R result);
}
