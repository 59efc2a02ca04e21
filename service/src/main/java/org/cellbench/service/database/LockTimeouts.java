package org.cellbench.service.database;

import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Messages;

/** An ordinary request that meets another's lock gives up soon, changes nothing, and says so. */
public final class LockTimeouts {
    /** Less than a request waits for a connection, so that those behind it still get one. */
    static final Duration LONGEST = Duration.ofSeconds(3);

    /** The SQLSTATEs of a wait that ran out, and of a deadlock. */
    private static final Set<String> GAVE_UP = Set.of("55P03", "40P01");

    private LockTimeouts() {}

    public static boolean gaveUp(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SQLException sql && GAVE_UP.contains(String.valueOf(sql.getSQLState()))) {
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
        return gaveUp(failure)
                ? Optional.of(RefusedException.conflict(Messages.of("common.heldByOtherWork")))
                : Optional.empty();
    }
}
