package org.cellbench.service.testers;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the stored runs can tell a stop. Runs depend on testers, so this is answered from outside. */
public interface RunBeginnings {
    /** When the open run of that channel and boot was asked for, by the service's clock; never earlier than the truth. */
    Optional<Instant> ofOpenRun(String testerId, int channel, @Nullable String boot);
}
