package org.cellbench.service.results;

import java.sql.SQLException;
import java.time.Clock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.cellbench.service.database.DatabaseErrors;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunRepository;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** Works on one of many runs so that its failure stops none of the others. {@link GradingTriggers} retries a run that failed. */
@Component
record GradingAttempts(RunRepository runs, TransactionTemplate transaction, Clock clock) {
    private static final Logger LOG = LoggerFactory.getLogger(GradingAttempts.class);

    void inOwnTransaction(long runId, Consumer<Run> work) {
        inOwnTransaction(runId, () -> true, work);
    }

    /** Calls {@code mayBegin} first, within the transaction. If that returns false, so does this, and does nothing. */
    boolean inOwnTransaction(long runId, BooleanSupplier mayBegin, Consumer<Run> work) {
        try {
            return Boolean.TRUE.equals(transaction.execute(status -> {
                boolean begun = mayBegin.getAsBoolean();
                if (begun) {
                    runs.lock(runId).ifPresent(work);
                }
                return begun;
            }));
        } catch (RuntimeException e) {
            if (DatabaseErrors.isOutage(e)) {
                throw e;
            }
            transaction.executeWithoutResult(status -> runs.lock(runId).ifPresent(run -> markFailed(run, e)));
            return true;
        }
    }

    /** The caller holds the run's lock. Its transaction survives any failure except one in the database. */
    void inThisTransaction(Run run, Consumer<Run> work) {
        transaction.executeWithoutResult(status -> {
            try {
                work.accept(run);
            } catch (RuntimeException e) {
                if (status.isRollbackOnly()
                        || DatabaseErrors.isOutage(e)
                        || NestedExceptionUtils.getMostSpecificCause(e) instanceof SQLException) {
                    throw e;
                }
                markFailed(run, e);
            }
        });
    }

    private void markFailed(Run run, RuntimeException failure) {
        LOG.warn("Could not grade run {}", run.id(), failure);
        run.markFailed(clock.instant());
    }
}
