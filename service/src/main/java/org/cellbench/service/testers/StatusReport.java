package org.cellbench.service.testers;

import java.time.Instant;
import org.cellbench.protocol.TesterStatus;
import org.jspecify.annotations.Nullable;

/** A status of a tester, with the edge agent that heard it, and when. */
public record StatusReport(long edgeId, long siteId, String tester, TesterStatus status, long atUnixMs) {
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
