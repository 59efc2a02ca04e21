package org.cellbench.edge;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cellbench.protocol.Uplink;

/**
 * Deals the spool's rows out to batches that travel at the same time. All of one tester's go in one batch, so they stay
 * in order, and the batches never wait for each other's locks.
 */
final class Batches {
    private final List<OutgoingBatch> batches;
    private final long maxBytes;
    private final Map<String, OutgoingBatch> byTester = new HashMap<>();
    private boolean full;

    Batches(List<OutgoingBatch> empty, long maxBytes) {
        this.batches = empty;
        this.maxBytes = maxBytes;
    }

    /** A batch is full only after the message that passes its size, so one large message still goes. */
    boolean wantMore() {
        return !full;
    }

    void add(long id, Spool.Entry entry) {
        OutgoingBatch batch =
                byTester.computeIfAbsent(entry.tester(), tester -> batches.get(byTester.size() % batches.size()));
        batch.add(id, entry);
        full = batch.payloadBytes() >= maxBytes || batch.ids().size() == Uplink.BATCH_MESSAGES;
    }

    List<OutgoingBatch> filled() {
        return batches.stream().filter(each -> !each.ids().isEmpty()).toList();
    }
}
