package org.cellbench.edge;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import org.cellbench.protocol.Uplink;

/** Moves the spool to the service, oldest first, and deletes only what the service says that it has committed. */
final class Forwarder {
    private static final long BATCH_BYTES = 512 * 1024;
    private static final Duration IDLE = Duration.ofSeconds(5);

    private final ServiceClient service;
    private final Spool spool;
    private final Wakeup spooled = new Wakeup();

    Forwarder(ServiceClient service, Spool spool) {
        this.service = service;
        this.spool = spool;
    }

    void wake() {
        spooled.signal();
    }

    void forwardSome() throws IOException, SQLException, InterruptedException {
        Spool.Slice slice = spool.oldest(Uplink.BATCH_MESSAGES, BATCH_BYTES);
        int count = slice.messages().size();
        if (count == 0) {
            spooled.await(IDLE);
            return;
        }
        // A bare 200 is not enough: a proxy or a Wi-Fi portal can say that too.
        int committed = service.send(new Uplink.Batch(slice.messages())).committed();
        if (committed != count) {
            throw new IOException("the service committed " + committed + " of " + count + " messages");
        }
        spool.delete(slice);
    }
}
