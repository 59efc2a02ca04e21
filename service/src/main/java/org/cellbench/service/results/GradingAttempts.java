package org.cellbench.service.results;

import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Clock;
import java.util.Optional;
import java.util.function.Consumer;
import org.cellbench.service.runs.Run;
import org.cellbench.service.runs.RunRepository;
import org.cellbench.service.web.DatabaseOutageFilter;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Works on one of many runs so that its failure stops none of the others. A run that fails is marked, and
 * {@link GradingSweep} tries it again later.
 */
@Component
public class GradingAttempts {
    private static final Logger LOG = LoggerFactory.getLogger(GradingAttempts.class);

    private final RunRepository runs;
    private final JdbcClient jdbc;
    private final TransactionTemplate transaction;
    private final Clock clock;

    GradingAttempts(RunRepository runs, JdbcClient jdbc, TransactionTemplate transaction, Clock clock) {
        this.runs = runs;
        this.jdbc = jdbc;
        this.transaction = transaction;
        this.clock = clock;
    }

    /** Empty if another transaction holds it, or it is gone. */
    private Optional<Run> lockIfFree(long id) {
        return jdbc.sql("SELECT id FROM run WHERE id = ? FOR NO KEY UPDATE SKIP LOCKED")
                .param(id)
                .query(Long.class)
                .optional()
                .flatMap(runs::findById);
    }

    /** In a transaction of its own. Returns false if another holds the run, so that nothing was tried. */
    boolean alone(long id, Consumer<Run> work) {
        try {
            return Boolean.TRUE.equals(transaction.execute(status -> {
                Optional<Run> run = lockIfFree(id);
                run.ifPresent(work);
                return run.isPresent() || !runs.existsById(id);
            }));
        } catch (RuntimeException e) {
            if (DatabaseOutageFilter.explains(e)) {
                throw e;
            }
            markFailed(id, e);
            return true;
        }
    }

    /** In the caller's transaction, which holds the run. It outlives any failure but the database's own. */
    void within(Run run, Consumer<Run> work) {
        transaction.executeWithoutResult(status -> {
            try {
                work.accept(run);
            } catch (RuntimeException e) {
                if (status.isRollbackOnly()
                        || DatabaseOutageFilter.explains(e)
                        || NestedExceptionUtils.getMostSpecificCause(e) instanceof SQLException) {
                    throw e;
                }
                markFailed(run.id(), e);
            }
        });
    }

    void unmark(Run run) {
        jdbc.sql("UPDATE run SET failed_at = NULL WHERE id = ?").param(run.id()).update();
    }

    private void markFailed(long id, RuntimeException failure) {
        LOG.warn("Could not judge run {}", id, failure);
        jdbc.sql("UPDATE run SET failed_at = ? WHERE id = ?")
                .params(Timestamp.from(clock.instant()), id)
                .update();
    }
}
