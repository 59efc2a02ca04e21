package org.cellbench.service.results;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.results.capacity.CapacityKind;
import org.cellbench.service.results.loadtest.LoadTestKind;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunRepository;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/**
 * The one way by which a stored result follows the other runs that it rests on. The tests that a change reaches are graded
 * again in its own transaction, and once more after its commit. Two transactions that overlap do not see each other's
 * runs, but the second look of whichever commits last sees both.
 */
@Component
class Regrader {
    private static final Logger LOG = LoggerFactory.getLogger(Regrader.class);

    /** A late calibration may reach years of tests, and ingest must not wait for those. */
    private static final int TESTS_AT_ONCE = 50;

    private static final int NOTES_AT_ONCE = 200;

    private final RunRepository runs;
    private final RunInfluences reaches;
    private final LoadTestKind loadTests;
    private final CapacityKind capacities;
    private final GradingAttempts attempts;

    Regrader(
            RunRepository runs,
            RunInfluences reaches,
            LoadTestKind loadTests,
            CapacityKind capacities,
            GradingAttempts attempts) {
        this.runs = runs;
        this.reaches = reaches;
        this.loadTests = loadTests;
        this.capacities = capacities;
        this.attempts = attempts;
    }

    /** In the transaction that changed a run. */
    void follow(Optional<RunInfluence> before, Optional<RunInfluence> after) {
        for (RunInfluence reach :
                Stream.concat(before.stream(), after.stream()).distinct().toList()) {
            // A load test bears on no other. Most rest too high for a charge to matter, and are spared the second look.
            if (reach.procedure() == Procedure.LOAD_TEST && !loadTests.couldTurnOnCharge(reach.runId())) {
                continue;
            }
            reaches.note(reach);
            runs.flush();
            reaches.testsWithin(reach).stream()
                    .filter(id -> id != reach.runId())
                    .limit(TESTS_AT_ONCE)
                    .forEach(id -> runs.lock(id).ifPresent(test -> attempts.within(test, this::gradeAgain)));
        }
    }

    /** By the rating and the thresholds that its result holds. A void run catches up when it is restored. */
    void gradeAgain(Run run) {
        if (run.voided()) {
            return;
        }
        if (run.procedure() == Procedure.LOAD_TEST) {
            loadTests.judgeAgain(run);
        } else if (run.procedure() == Procedure.CAPACITY_TEST && capacities.judgeAgain(run)) {
            follow(Optional.empty(), RunInfluence.of(run));
        }
    }

    @Scheduled(
            initialDelayString = "${cellbench.runs.sweep-period}",
            fixedDelayString = "${cellbench.runs.sweep-period}")
    void sweep() {
        try {
            long lastId = 0;
            Map<Long, RunInfluence> noted;
            do {
                noted = reaches.notedAfter(lastId, NOTES_AT_ONCE);
                List<Long> done = new ArrayList<>();
                for (Map.Entry<Long, RunInfluence> note : noted.entrySet()) {
                    lastId = note.getKey();
                    if (lookAgain(note.getValue())) {
                        done.add(lastId);
                    }
                }
                reaches.drop(done);
            } while (noted.size() == NOTES_AT_ONCE && !Thread.currentThread().isInterrupted());
        } catch (RuntimeException e) {
            LOG.warn("Could not grade tests again: {}", e.toString());
        }
    }

    /** Returns false if a test was held by another, and so has still to be looked at. */
    private boolean lookAgain(RunInfluence reach) {
        boolean done = true;
        for (long id : reaches.testsWithin(reach)) {
            done &= attempts.alone(id, this::gradeAgain);
        }
        return done;
    }
}
