package org.cellbench.service.database;

import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.cellbench.service.input.RefusedException;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.TransientDataAccessException;
import org.springframework.transaction.TransactionException;

/** Recognises the database failures after which a retry may succeed. */
public final class DatabaseErrors {
    /** This is shorter than the wait for a connection, so that queued requests still get one. */
    static final Duration LOCK_TIMEOUT = Duration.ofSeconds(3);

    /** These are the SQLSTATEs of a lock timeout and of a deadlock. */
    private static final Set<String> LOCK_TIMEOUT_STATES = Set.of("55P03", "40P01");
    /** These are the SQLSTATEs of a broken connection, and of a server that is stopping or starting. */
    private static final Pattern OUTAGE_STATES = Pattern.compile("08...|57P0.");

    /** HikariCP reports this, with no SQLSTATE, in place of the failure that broke the connection. */
    private static final String ROLLBACK_ON_BROKEN_CONNECTION = "Connection is closed";

    private DatabaseErrors() {}

    /** Tells whether the database is unreachable, stopping, full or blocked, so that a retry may succeed. */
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

    /** Returns the failure if it is a refusal, and turns a lock timeout into one. */
    public static Optional<RefusedException> refusalIn(RuntimeException failure) {
        if (failure instanceof RefusedException refusal) {
            return Optional.of(refusal);
        }
        return isLockTimeout(failure) ? Optional.of(RefusedException.conflict("error.locked")) : Optional.empty();
    }
}
