package org.cellbench.edge;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.cellbench.protocol.FeedLogin;
import org.cellbench.protocol.Uplink;
import tools.jackson.core.JacksonException;

/**
 * Moves the spool to the service, and deletes only what the service says that it has committed. It goes oldest first, but
 * while there is a backlog, live messages go ahead of each batch of it.
 */
final class Forwarder {
    /** Messages cost the service more out of their order, so they overtake only a backlog that would last longer. */
    private static final Duration LIVE_PATIENCE = Duration.ofSeconds(2);

    private static final int WORTH_A_BATCH = 500;
    private static final int LIVE_BATCHES_IN_A_ROW = 4;
    private static final Duration IDLE = Duration.ofSeconds(5);

    /** A batch with its JSON already written. */
    private record Ready(Spool.Slice slice, ServiceClient.BatchRequest request) {}

    private final ServiceClient service;
    private final Spool spool;
    private final UplinkPace pace;
    private final EdgeMeters meters;
    private final LiveRows live = new LiveRows();
    private final Wakeup spooled = new Wakeup();
    private final Wakeup runEnded = new Wakeup();
    private final List<Spool.Slice> delivered = new ArrayList<>();
    private boolean farBehind;

    Forwarder(ServiceClient service, Spool spool, UplinkPace pace, EdgeMeters meters) {
        this.service = service;
        this.spool = spool;
        this.pace = pace;
        this.meters = meters;
    }

    void expect(Spool.Committed committed) {
        // Nobody is waiting for a sensor's reading.
        live.add(committed.rows().stream()
                .filter(row -> !FeedLogin.isName(row.tester()))
                .toList());
        if (committed.endsRun()) {
            runEnded.signal();
        }
        spooled.signal();
    }

    void forwardSome() throws IOException, SQLException, InterruptedException {
        deleteDelivered();
        long beganNanos = System.nanoTime();
        boolean moreIsLive = farBehind && sendLive();
        Duration pause = pace.pauseLeft();
        if (pause.isZero() && sendOldest() && spool.size() >= WORTH_A_BATCH) {
            return;
        }
        TimeUnit.NANOSECONDS.sleep(UplinkPace.BATCH_PERIOD.toNanos() - (System.nanoTime() - beganNanos));
        if (!moreIsLive) {
            awaitMessages(pause.isZero() ? IDLE : pause);
        }
    }

    private void awaitMessages(Duration atMost) throws InterruptedException {
        // A signal may be left over from messages that have gone since.
        spooled.clear();
        if (pace.pauseLeft().isZero() ? spool.size() == 0 : live.isEmpty()) {
            spooled.await(atMost);
        }
        runEnded.await(pace.messageGather().minus(live.longestWait()));
    }

    /** Returns whether the service took them. While it works on some, the ones before are deleted and the next are read. */
    private boolean sendOldest() throws IOException, SQLException, InterruptedException {
        Batches batches = oldestAfter(0);
        List<Ready> next = prepare(batches.slices());
        farBehind = false;
        while (!next.isEmpty() && !farBehind) {
            int count = batches.messages();
            long beganNanos = System.nanoTime();
            // Should it fail, there will be a backlog.
            farBehind = true;
            try (Flight flight = new Flight(next)) {
                deleteDelivered();
                batches = spool.size() - count < WORTH_A_BATCH ? new Batches(0, 0) : oldestAfter(batches.lastId());
                next = prepare(batches.slices());
                flight.awaitCommits();
            } catch (ServiceClient.BusyException e) {
                pace.pauseBacklog(e.retryAfterS);
                return false;
            }
            farBehind = (spool.size() - count) / count * (System.nanoTime() - beganNanos) > LIVE_PATIENCE.toNanos();
        }
        deleteDelivered();
        return true;
    }

    private Batches oldestAfter(long id) throws SQLException {
        boolean two = pace.allowsTwoBatches() && spool.size() >= 2 * WORTH_A_BATCH;
        return spool.oldestAfter(id, new Batches(two ? 2 : 1, pace.batchBytes()));
    }

    private List<Ready> prepare(List<Spool.Slice> slices) {
        return slices.stream()
                .map(slice -> new Ready(slice, service.prepare(slice.batch())))
                .toList();
    }

    /** Returns whether it stopped only to give the backlog its turn. */
    private boolean sendLive() throws IOException, SQLException, InterruptedException {
        for (int batch = 0; batch < LIVE_BATCHES_IN_A_ROW; batch++) {
            List<Long> ids = live.next(Uplink.BATCH_MESSAGES, pace.batchBytes());
            if (ids.isEmpty()) {
                return false;
            }
            try (Flight flight = new Flight(prepare(List.of(spool.withIds(ids))))) {
                flight.awaitCommits();
            }
            deleteDelivered();
        }
        return true;
    }

    private void deleteDelivered() throws SQLException {
        if (!delivered.isEmpty()) {
            List<Long> ids =
                    delivered.stream().flatMap(slice -> slice.ids().stream()).toList();
            int messages = delivered.stream()
                    .mapToInt(slice -> slice.messages().size())
                    .sum();
            spool.delete(ids, messages);
            delivered.clear();
            live.forget(ids);
            meters.forwarded(messages);
        }
    }

    /** Batches that are under way together. */
    private final class Flight implements AutoCloseable {
        private final long beganNanos = System.nanoTime();
        private final List<Ready> batches;
        private final List<ServiceClient.Call> calls;

        Flight(List<Ready> batches) {
            this.batches = batches;
            this.calls = batches.stream().map(each -> each.request().begin()).toList();
        }

        void awaitCommits() throws IOException, InterruptedException {
            boolean committed = false;
            try {
                for (int i = 0; i < calls.size(); i++) {
                    awaitCommit(calls.get(i), batches.get(i).slice());
                }
                committed = true;
            } catch (ServiceClient.BusyException e) {
                pace.turnedAway();
                throw e;
            } finally {
                long largest = batches.stream()
                        .mapToLong(each -> each.request().payloadBytes())
                        .max()
                        .orElse(0);
                pace.sent(largest, Duration.ofNanos(System.nanoTime() - beganNanos), committed);
            }
        }

        private void awaitCommit(ServiceClient.Call call, Spool.Slice slice) throws IOException, InterruptedException {
            int count = slice.messages().size();
            try {
                // A bare 200 is not enough: a proxy or a Wi-Fi portal can say that too.
                int committed = call.answer(Uplink.Receipt.class).committed();
                if (committed != count) {
                    throw new IOException("the service committed " + committed + " of " + count + " messages");
                }
                delivered.add(slice);
            } catch (IOException | JacksonException e) {
                meters.uplinkFailed();
                throw e;
            }
        }

        @Override
        public void close() {
            calls.forEach(ServiceClient.Call::close);
        }
    }
}
