package org.cellbench.edge;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cellbench.protocol.Uplink;

/**
 * Deals the spool's rows out to batches that travel at the same time. All of one tester's go in one batch, so they stay
 * in order, and the batches never wait for each other's locks.
 */
final class Batches {
    private static final class Filling {
        final List<Long> ids = new ArrayList<>();
        final List<Uplink.Spooled> messages = new ArrayList<>();
        long bytes;
    }

    private final List<Filling> batches;
    private final long maxBytes;
    private final Map<String, Filling> byTester = new HashMap<>();
    private boolean full;
    private long lastId;
    private int messages;

    Batches(int count, long maxBytes) {
        this.batches = IntStream.range(0, count).mapToObj(each -> new Filling()).toList();
        this.maxBytes = maxBytes;
    }

    /** A batch is full only after the message that passes its size, so one large message still goes. */
    boolean wantMore() {
        return !full;
    }

    void add(long id, Uplink.Spooled message) {
        Filling batch =
                byTester.computeIfAbsent(message.tester(), tester -> batches.get(byTester.size() % batches.size()));
        batch.ids.add(id);
        batch.messages.add(message);
        batch.bytes += message.payload().length();
        full = batch.bytes >= maxBytes || batch.ids.size() == Uplink.BATCH_MESSAGES;
        lastId = id;
        messages++;
    }

    long lastId() {
        return lastId;
    }

    int messages() {
        return messages;
    }

    List<Spool.Slice> slices() {
        return batches.stream()
                .filter(each -> !each.ids.isEmpty())
                .map(each -> new Spool.Slice(each.ids, each.messages))
                .toList();
    }
}
