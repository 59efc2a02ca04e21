package org.cellbench.service.database;

import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Messages;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.TransientDataAccessException;
import org.springframework.transaction.TransactionException;

/** Tells apart the database failures that a later try may get past. */
public final class DatabaseErrors {
    /** Less than a request waits for a connection, so that those behind it still get one. */
    static final Duration LOCK_TIMEOUT = Duration.ofSeconds(3);

    /** The SQLSTATEs of a wait that ran out, and of a deadlock. */
    private static final Set<String> LOCK_TIMEOUT_STATES = Set.of("55P03", "40P01");
    /** SQLSTATEs of a connection that broke, and of a server that is stopping or starting. */
    private static final Pattern OUTAGE_STATES = Pattern.compile("08...|57P0.");

    /** The pool's words. That failure has no SQLSTATE, and takes the place of the one that broke the connection. */
    private static final String ROLLBACK_ON_BROKEN_CONNECTION = "Connection is closed";

    private DatabaseErrors() {}

    /** Whether the request may well succeed later: the database is unreachable, stopping, full or held up. */
    public static boolean isOutage(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SQLTransientConnectionException
                    || cause instanceof DataAccessResourceFailureException
                    || cause instanceof TransientDataAccessException
                    || cause instanceof TransactionException
                    || (cause instanceof SQLException && ROLLBACK_ON_BROKEN_CONNECTION.equals(cause.getMessage()))
                    || (cause instanceof SQLException sql
                            && OUTAGE_STATES
                                    .matcher(String.valueOf(sql.getSQLState()))
                                    .matches())) {
                return true;
            }
        }
        return DatabaseErrors.isLockTimeout(failure);
    }

    public static boolean isLockTimeout(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SQLException sql && LOCK_TIMEOUT_STATES.contains(String.valueOf(sql.getSQLState()))) {
                return true;
            }
        }
        return false;
    }

    /** The failure itself if it is a refusal, or the refusal that a wait given up amounts to. */
    public static Optional<RefusedException> refusalIn(RuntimeException failure) {
        if (failure instanceof RefusedException refusal) {
            return Optional.of(refusal);
        }
        return isLockTimeout(failure)
                ? Optional.of(RefusedException.conflict(Messages.of("error.locked")))
                : Optional.empty();
    }
}
