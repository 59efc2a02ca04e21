package org.cellbench.edge;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import org.cellbench.protocol.Uplink;
import tools.jackson.core.JacksonException;

/**
 * Moves the spool to the service, and deletes only what the service says that it has committed. It goes oldest first, but
 * while there is a backlog, live messages go ahead of each batch of it.
 */
final class Forwarder {
    private static final long LARGEST_BATCH_BYTES = 512 << 10;
    private static final long SMALLEST_BATCH_BYTES = 32 << 10;
    /** Live messages wait for the batch that is under way, so batches are sized to take about this long. */
    private static final Duration BATCH_TIME = Duration.ofSeconds(1);

    private static final int LIVE_BATCHES_IN_A_ROW = 4;
    private static final Duration IDLE = Duration.ofSeconds(5);

    private final ServiceClient service;
    private final Spool spool;
    private final EdgeMeters meters;
    private final LiveRows live = new LiveRows();
    private final Wakeup spooled = new Wakeup();
    private long batchBytes = LARGEST_BATCH_BYTES / 4;
    private boolean behind;

    Forwarder(ServiceClient service, Spool spool, EdgeMeters meters) {
        this.service = service;
        this.spool = spool;
        this.meters = meters;
    }

    void expect(List<Spool.Row> rows) {
        live.add(rows);
        spooled.signal();
    }

    void forwardSome() throws IOException, SQLException, InterruptedException {
        if (behind) {
            sendLive();
        }
        long waiting = spool.size();
        Spool.Slice oldest = spool.oldest(Uplink.BATCH_MESSAGES, batchBytes);
        behind = oldest.ids().size() < waiting;
        if (oldest.ids().isEmpty()) {
            spooled.await(IDLE);
        } else {
            send(oldest);
        }
    }

    private void sendLive() throws IOException, SQLException, InterruptedException {
        for (int batch = 0; batch < LIVE_BATCHES_IN_A_ROW; batch++) {
            List<Long> ids = live.next(Uplink.BATCH_MESSAGES, batchBytes);
            if (ids.isEmpty()) {
                return;
            }
            send(spool.withIds(ids));
        }
    }

    private void send(Spool.Slice slice) throws IOException, SQLException, InterruptedException {
        int count = slice.messages().size();
        long beganNanos = System.nanoTime();
        try {
            // A bare 200 is not enough: a proxy or a Wi-Fi portal can say that too.
            int committed = service.send(new Uplink.Batch(slice.messages())).committed();
            if (committed != count) {
                throw new IOException("the service committed " + committed + " of " + count + " messages");
            }
        } catch (IOException | JacksonException e) {
            meters.uplinkFailed();
            throw e;
        } finally {
            resize(Duration.ofNanos(System.nanoTime() - beganNanos), slice);
        }
        spool.delete(slice);
        live.forget(slice.ids());
        meters.forwarded(count);
    }

    private void resize(Duration taken, Spool.Slice sent) {
        if (taken.compareTo(BATCH_TIME.multipliedBy(2)) > 0) {
            batchBytes = Math.max(SMALLEST_BATCH_BYTES, batchBytes / 2);
        } else if (taken.compareTo(BATCH_TIME) < 0
                && sent.messages().stream()
                                .mapToLong(each -> each.payload().length())
                                .sum()
                        >= batchBytes) {
            batchBytes = Math.min(LARGEST_BATCH_BYTES, batchBytes * 2);
        }
    }
}
