package org.cellbench.service.results;

import java.time.Instant;
import java.util.Optional;
import org.cellbench.protocol.Outcome;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.Quantity;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunState;
import org.cellbench.service.testers.Tester;
import org.jspecify.annotations.Nullable;

/** All that decides which results a run bears on, as the run stood at one moment. */
record RunInfluence(
        long runId,
        Procedure procedure,
        boolean simulated,
        @Nullable Long batteryId,
        @Nullable String testerId,
        @Nullable Integer channel,
        Instant startedAt,
        Instant endedAt) {

    /** Empty if it bears on none, not even on one of its own. */
    static Optional<RunInfluence> of(Run run) {
        Procedure procedure = run.procedure();
        Battery battery = run.battery();
        Tester tester = run.tester();
        if (procedure == null || run.state() == RunState.OPEN || run.voided() || !counts(run, procedure)) {
            return Optional.empty();
        }
        return Optional.of(new RunInfluence(
                run.id(),
                procedure,
                run.simulated(),
                battery == null ? null : battery.id(),
                tester == null ? null : tester.id(),
                run.channel(),
                run.startedAt(),
                run.endedAt()));
    }

    private static boolean counts(Run run, Procedure procedure) {
        boolean completed = run.outcome() == Outcome.COMPLETED;
        return switch (procedure) {
            case LOAD_TEST, CAPACITY_TEST -> run.battery() != null;
            case CHARGE -> completed && run.battery() != null;
            case CALIBRATION ->
                completed && run.params().text(Params.QUANTITY).equals(Optional.of(Quantity.VOLTAGE.wireName()));
            default -> false;
        };
    }
}
