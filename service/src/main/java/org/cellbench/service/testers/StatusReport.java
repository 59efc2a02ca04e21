package org.cellbench.service.testers;

import java.time.Instant;
import org.cellbench.protocol.TesterStatus;
import org.jspecify.annotations.Nullable;

/** A status of a tester, with the time at which its edge agent heard it. */
public record StatusReport(String tester, TesterStatus status, long atUnixMs) {
    public Instant at() {
        return Instant.ofEpochMilli(atUnixMs);
    }

    /** Returns null unless the status also says when that boot began. */
    @Nullable
    String boot() {
        return status.uptimeMs() == null ? null : status.boot();
    }

    @Nullable
    Long poweredUnixMs() {
        Long uptimeMs = status.uptimeMs();
        return uptimeMs == null || status.boot() == null ? null : atUnixMs - uptimeMs;
    }
}
