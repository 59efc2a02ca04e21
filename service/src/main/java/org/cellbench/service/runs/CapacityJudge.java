package org.cellbench.service.runs;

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
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Limit;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** Keeps a capacity test's result in step with its samples, and with the test before it. */
@Service
@Transactional(propagation = Propagation.MANDATORY)
class CapacityJudge {
    private final CapacityResultRepository results;
    private final SampleStore samples;
    private final Rules rules;

    CapacityJudge(CapacityResultRepository results, SampleStore samples, Rules rules) {
        this.rules = rules;
        this.results = results;
        this.samples = samples;
    }

    void judge(Run run, Curve curve, List<Segment> segments) {
        Battery battery = run.battery();
        if (run.procedure() == Procedure.CAPACITY_TEST && battery != null) {
            results.findById(run.id())
                    .filter(stored -> isOfOlderMethod(stored) && stored.rating().equals(battery.rating()))
                    .ifPresentOrElse(
                            stored -> renewFall(run, battery, stored),
                            () -> grade(run, battery, battery.rating(), curve, segments));
            judgeNextAgain(run, battery);
        }
    }

    void forget(Run run) {
        Battery battery = run.battery();
        if (battery != null && results.existsById(run.id())) {
            results.deleteById(run.id());
            judgeNextAgain(run, battery);
        }
    }

    /** Old logs are imported in any order, and a fall is counted from the test before. */
    void judgeNextAgain(Run run, Battery battery) {
        results.findRunAfter(battery, run.simulated(), run.startedAt(), Limit.of(1))
                .ifPresent(next -> {
                    CapacityResult stored = results.findById(next.id()).orElseThrow();
                    if (isOfOlderMethod(stored) || next.samplesRemovedAt() != null) {
                        renewFall(next, battery, stored);
                    } else {
                        Curve curve = samples.curve(next);
                        grade(
                                next,
                                battery,
                                stored.rating(),
                                curve,
                                Segments.of(curve).list());
                    }
                });
    }

    /** A verdict keeps the method that it was reached by. */
    private static boolean isOfOlderMethod(CapacityResult stored) {
        Capacity capacity = stored.capacity();
        return capacity.share() != null && !capacity.method().equals(CapacityGrader.METHOD);
    }

    private void renewFall(Run run, Battery battery, CapacityResult stored) {
        Capacity renewed = CapacityFall.since(
                earlier(run, battery), stored.capacity(), stored.rating().chemistry());
        results.save(new CapacityResult(run.id(), renewed, stored.rating()));
    }

    private @Nullable Capacity earlier(Run run, Battery battery) {
        return results.findBefore(battery, run.simulated(), run.startedAt(), Limit.of(1))
                .map(CapacityResult::capacity)
                .orElse(null);
    }

    private void grade(Run run, Battery battery, Rating rating, Curve curve, List<Segment> segments) {
        var background =
                new CapacityGrader.Background(earlier(run, battery), !run.isCompleted(), run.missingMessages() > 0);
        CapacityLimits limits =
                rules.policy(requireNonNull(run.thresholdsVersion())).capacity(rating);
        CapacityGrader.grade(curve, segments, rating, background, limits)
                .ifPresentOrElse(
                        capacity -> results.save(new CapacityResult(run.id(), capacity, rating)),
                        () -> results.deleteById(run.id()));
    }
}
