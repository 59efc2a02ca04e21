package org.cellbench.service.runs;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.cellbench.diagnostics.capacity.CapacityGrader;
import org.cellbench.diagnostics.capacity.CapacityLimits;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.segments.Segment;
import org.cellbench.diagnostics.segments.Segments;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.rules.Rules;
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

    void judge(Run run, List<Segment> segments) {
        Battery battery = run.battery();
        if (run.procedure() == Procedure.CAPACITY_TEST && battery != null) {
            grade(run, battery, battery.rating(), segments);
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
                .filter(next -> next.samplesRemovedAt() == null)
                .ifPresent(next -> grade(
                        next,
                        battery,
                        results.getReferenceById(next.id()).rating(),
                        Segments.of(samples.curve(next)).list()));
    }

    private void grade(Run run, Battery battery, Rating rating, List<Segment> segments) {
        var background = new CapacityGrader.Background(
                results.findBefore(battery, run.simulated(), run.startedAt(), Limit.of(1))
                        .map(CapacityResult::capacity)
                        .orElse(null),
                !run.isCompleted(),
                run.missingMessages() > 0);
        CapacityLimits limits =
                rules.policy(requireNonNull(run.thresholdsVersion())).capacity(rating);
        CapacityGrader.grade(segments, rating, background, limits)
                .ifPresentOrElse(
                        capacity -> results.save(new CapacityResult(run.id(), capacity, rating)),
                        () -> results.deleteById(run.id()));
    }
}
