package org.cellbench.service.results;

import org.cellbench.diagnostics.capacity.Capacity;
import org.cellbench.service.batteries.BatteryDescribed;
import org.cellbench.service.results.capacity.CapacityResultRepository;
import org.cellbench.service.runs.RunRepository;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/** Judges a capacity test again once its battery's record says what the test had to assume of the label. */
@Component
class RatingAnswers {
    private final CapacityResultRepository results;
    private final RunRepository runs;
    private final RunGrader judge;
    private final GradingAttempts attempts;

    RatingAnswers(CapacityResultRepository results, RunRepository runs, RunGrader judge, GradingAttempts attempts) {
        this.results = results;
        this.runs = runs;
        this.judge = judge;
        this.attempts = attempts;
    }

    @EventListener
    void on(BatteryDescribed event) {
        results.findAnswered(event.battery().id(), Capacity.FIRST_METHOD)
                .forEach(id -> runs.lock(id).ifPresent(run -> attempts.within(run, judge::reconsider)));
    }
}
