package org.cellbench.service.ingest;

import java.time.Instant;
import org.cellbench.protocol.UpMessage;
import org.cellbench.service.runs.OpenRuns;
import org.cellbench.service.testers.Boot;
import org.cellbench.service.testers.ReceivedMessage;

/** A usable message that has not been received before. */
record Arrival(long siteId, ReceivedMessage source, UpMessage message) {
    Instant receivedAt() {
        return Instant.ofEpochMilli(source.receivedUnixMs());
    }

    OpenRuns.Name run() {
        return new OpenRuns.Name(
                new Boot(source.tester(), message.header().key().boot()),
                message.header().run());
    }
}
