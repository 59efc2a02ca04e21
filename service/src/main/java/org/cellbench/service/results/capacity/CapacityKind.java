package org.cellbench.service.results.capacity;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.capacity.Capacity;
import org.cellbench.diagnostics.capacity.CapacityFall;
import org.cellbench.diagnostics.capacity.CapacityGrader;
import org.cellbench.diagnostics.capacity.CapacityLimits;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.segments.Segment;
import org.cellbench.diagnostics.segments.Segments;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.rules.Rules;
import org.cellbench.service.runs.Run;
import org.cellbench.service.samples.SampleStore;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Limit;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** Keeps a capacity test's result in step with its samples, and with the test before it. */
@Service
@Transactional(propagation = Propagation.MANDATORY, noRollbackFor = RuntimeException.class)
public class CapacityKind {
    private final CapacityResultRepository results;
    private final SampleStore samples;
    private final Rules rules;

    CapacityKind(CapacityResultRepository results, SampleStore samples, Rules rules) {
        this.rules = rules;
        this.results = results;
        this.samples = samples;
    }

    public void judge(Run run, Curve curve, List<Segment> segments) {
        Battery battery = run.battery();
        if (run.procedure() == Procedure.CAPACITY_TEST && battery != null) {
            Capacity earlier = earlier(run);
            results.findById(run.id())
                    .filter(stored -> isOfOlderMethod(stored) && stored.rating().equals(battery.rating()))
                    .ifPresentOrElse(
                            stored -> renewFall(run, earlier, stored),
                            () -> grade(run, earlier, battery.rating(), curve, segments));
        }
    }

    public void forget(Run run) {
        results.deleteById(run.id());
    }

    /** Against the test that is now before it. Returns whether it gained or lost its verdict, which later ones rest on. */
    public boolean judgeAgain(Run run) {
        CapacityResult stored = results.findById(run.id()).orElse(null);
        if (stored == null) {
            return false;
        }
        Capacity earlier = earlier(run);
        boolean hadVerdict = hasVerdict(run);
        if (!stored.capacity().method().equals(CapacityGrader.METHOD) || run.samplesRemovedAt() != null) {
            renewFall(run, earlier, stored);
        } else if (!stored.wasHeldAgainst(earlier)) {
            // Every test gets a second look, and reading all their samples again would slow ingest.
            Curve curve = samples.curve(run);
            grade(run, earlier, stored.rating(), curve, Segments.of(curve).list());
        }
        return hasVerdict(run) != hadVerdict;
    }

    private boolean hasVerdict(Run run) {
        return results.findById(run.id())
                .filter(stored -> stored.capacity().share() != null)
                .isPresent();
    }

    /** A verdict keeps the method that it was reached by. */
    private static boolean isOfOlderMethod(CapacityResult stored) {
        Capacity capacity = stored.capacity();
        return capacity.share() != null && !capacity.method().equals(CapacityGrader.METHOD);
    }

    private void renewFall(Run run, @Nullable Capacity earlier, CapacityResult stored) {
        Capacity renewed =
                CapacityFall.since(earlier, stored.capacity(), stored.rating().chemistry());
        results.save(new CapacityResult(run.id(), renewed, stored.rating(), earlier));
    }

    private @Nullable Capacity earlier(Run run) {
        return results.findBefore(requireNonNull(run.battery()), run.simulated(), run.startedAt(), Limit.of(1))
                .map(CapacityResult::capacity)
                .orElse(null);
    }

    private void grade(Run run, @Nullable Capacity earlier, Rating rating, Curve curve, List<Segment> segments) {
        var background = new CapacityGrader.Background(earlier, !run.isCompleted(), run.missingMessages() > 0);
        CapacityLimits limits =
                rules.policy(requireNonNull(run.thresholdsVersion())).capacity(rating);
        CapacityGrader.grade(curve, segments, rating, background, limits)
                .ifPresentOrElse(
                        capacity -> results.save(new CapacityResult(run.id(), capacity, rating, earlier)),
                        () -> results.deleteById(run.id()));
    }
}
