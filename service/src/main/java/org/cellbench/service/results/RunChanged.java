package org.cellbench.service.results;

import java.sql.Timestamp;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.cellbench.protocol.Outcome;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.Quantity;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.runs.Calibrations;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunState;
import org.cellbench.service.testers.Tester;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;

/**
 * A closed run was added, removed or changed, so the results that depend on it may be out of date. The event describes
 * the run as it was before or after the change, since the run itself may be gone.
 *
 * @param completed whether the run reached its end; a calibration counts only if it was of the voltage
 */
public record RunChanged(
        long runId,
        Procedure procedure,
        boolean completed,
        boolean simulated,
        @Nullable Long batteryId,
        @Nullable String testerId,
        @Nullable Integer channel,
        Instant startedAt,
        Instant endedAt) {
    /** Returns nothing for a run that is open or void, since no result depends on one. */
    static Optional<RunChanged> describe(Run run) {
        Procedure procedure = run.procedure();
        Battery battery = run.battery();
        Tester tester = run.tester();
        if (procedure == null || run.state() == RunState.OPEN || run.voided()) {
            return Optional.empty();
        }
        boolean completed = run.outcome() == Outcome.COMPLETED
                && (procedure != Procedure.CALIBRATION || Calibrations.isOf(Quantity.VOLTAGE, run));
        return Optional.of(new RunChanged(
                run.id(),
                procedure,
                completed,
                run.simulated(),
                battery == null ? null : battery.id(),
                tester == null ? null : tester.id(),
                run.channel(),
                run.startedAt(),
                run.endedAt()));
    }

    /**
     * Finds the runs that meet an SQL condition, in which this run's fields are parameters. A run that waits to be
     * graded is among them, since its grading may have begun before this change was committed.
     */
    public List<Long> findRuns(JdbcClient jdbc, String condition) {
        return jdbc.sql("SELECT id FROM run WHERE (state <> 'OPEN' OR pending_state IS NOT NULL) AND NOT voided AND "
                        + condition + " ORDER BY started_at, id")
                .param("run", runId)
                .param("simulated", simulated)
                .param("battery", batteryId)
                .param("tester", testerId)
                .param("channel", channel)
                .param("started", Timestamp.from(startedAt))
                .param("ended", Timestamp.from(endedAt))
                .query((row, number) -> row.getLong(1))
                .list();
    }
}
