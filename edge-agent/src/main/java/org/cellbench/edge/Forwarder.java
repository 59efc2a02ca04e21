package org.cellbench.edge;

import static java.util.Objects.requireNonNullElseGet;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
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

    private final ServiceClient service;
    private final Spool spool;
    private final UplinkPace pace;
    private final EdgeMeters meters;
    private final LiveRows live = new LiveRows();
    private final Wakeup spooled = new Wakeup();
    private final Wakeup runEnded = new Wakeup();
    private final List<Long> delivered = new ArrayList<>();
    private final Deque<OutgoingBatch.Buffer> spareBuffers = new ArrayDeque<>();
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
        List<OutgoingBatch> next = oldestAfter(0);
        // Live messages would go after these, and whatever had been read ahead would have to be read again.
        boolean readsAhead = !farBehind;
        farBehind = false;
        while (!next.isEmpty() && !farBehind) {
            int count = next.stream().mapToInt(each -> each.ids().size()).sum();
            long lastId = next.stream()
                    .mapToLong(each -> Collections.max(each.ids()))
                    .max()
                    .orElseThrow();
            long beganNanos = System.nanoTime();
            // Should it fail, there will be a backlog.
            farBehind = true;
            try (Flight flight = new Flight(next)) {
                deleteDelivered();
                next = readsAhead && spool.size() - count >= WORTH_A_BATCH ? oldestAfter(lastId) : List.of();
                flight.awaitCommits();
            } catch (ServiceClient.BusyException e) {
                pace.pauseBacklog(e.retryAfterS);
                return false;
            }
            farBehind = (spool.size() - count) / count * (System.nanoTime() - beganNanos) > LIVE_PATIENCE.toNanos();
        }
        next.forEach(unsent -> spareBuffers.push(unsent.buffer()));
        deleteDelivered();
        return true;
    }

    private List<OutgoingBatch> oldestAfter(long id) throws SQLException {
        boolean two = pace.allowsTwoBatches() && spool.size() >= 2 * WORTH_A_BATCH;
        if (!two) {
            // The agent is small again once a flood is over.
            spareBuffers.clear();
        }
        Batches batches =
                new Batches(two ? List.of(emptyBatch(), emptyBatch()) : List.of(emptyBatch()), pace.batchBytes());
        spool.readOldestAfter(id, batches);
        return batches.filled();
    }

    private OutgoingBatch emptyBatch() {
        return new OutgoingBatch(requireNonNullElseGet(spareBuffers.poll(), OutgoingBatch.Buffer::new));
    }

    /**
     * Returns whether it stopped only to give the backlog its turn. A refusal counts as any other failure, whose first
     * pause is shorter than the one that the service asks for, because someone may be waiting for these messages.
     */
    private boolean sendLive() throws IOException, SQLException, InterruptedException {
        for (int batch = 0; batch < LIVE_BATCHES_IN_A_ROW; batch++) {
            List<Long> ids = live.next(Uplink.BATCH_MESSAGES, pace.batchBytes());
            if (ids.isEmpty()) {
                return false;
            }
            Batches batches = new Batches(List.of(emptyBatch()), Long.MAX_VALUE);
            spool.readWithIds(ids, batches);
            try (Flight flight = new Flight(batches.filled())) {
                flight.awaitCommits();
            }
            deleteDelivered();
            // A row that was delivered before it was noted as live is no longer in the spool.
            live.forget(ids);
        }
        return true;
    }

    private void deleteDelivered() throws SQLException {
        if (!delivered.isEmpty()) {
            spool.delete(delivered);
            live.forget(delivered);
            meters.forwarded(delivered.size());
            delivered.clear();
        }
    }

    /** Batches that are under way together. */
    private final class Flight implements AutoCloseable {
        private final long beganNanos = System.nanoTime();
        private final List<OutgoingBatch> batches;
        private final List<ServiceClient.Call> calls;

        Flight(List<OutgoingBatch> batches) {
            this.batches = batches;
            this.calls = batches.stream().map(service::begin).toList();
        }

        void awaitCommits() throws IOException, InterruptedException {
            boolean committed = false;
            try {
                for (int i = 0; i < calls.size(); i++) {
                    awaitCommit(calls.get(i), batches.get(i));
                }
                committed = true;
            } catch (ServiceClient.BusyException e) {
                pace.turnedAway();
                throw e;
            } finally {
                long largest = batches.stream()
                        .mapToLong(OutgoingBatch::payloadBytes)
                        .max()
                        .orElse(0);
                pace.sent(largest, Duration.ofNanos(System.nanoTime() - beganNanos), committed);
            }
        }

        private void awaitCommit(ServiceClient.Call call, OutgoingBatch batch)
                throws IOException, InterruptedException {
            int count = batch.ids().size();
            try {
                // A bare 200 is not enough: a proxy or a Wi-Fi portal can say that too.
                int committed = call.answer(Uplink.Receipt.class).committed();
                if (committed != count) {
                    throw new IOException("the service committed " + committed + " of " + count + " messages");
                }
                delivered.addAll(batch.ids());
                spareBuffers.push(batch.buffer());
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
