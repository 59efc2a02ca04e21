package org.cellbench.edge;

import io.github.bucket4j.Bucket;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Messages that wait for the disk. Each sender has a lane, and lanes take turns, so that a noisy one delays only itself. */
final class Lanes {
    /** A broker wants its acknowledgements in order, so all its testers share a lane, and limiting them is its job. */
    static final String BROKER = "";

    /** A message costs one unit, and one more for each {@link #UNIT_BYTES}. */
    static final int UNITS_PER_S = 1_000;

    static final int BURST_UNITS = 10_000;
    static final int UNIT_BYTES = 4 << 10;
    static final int LANE_BYTES = 8 << 20;

    private static final int TOTAL_BYTES = 32 << 20;
    /** The last quarter of the room is kept for senders that have next to nothing waiting. */
    private static final int QUIET_LANE_BYTES = 64 << 10;

    private static final int GROUP_MESSAGES = 2_000;
    private static final int GROUP_BYTES = 1 << 20;
    private static final int OVERHEAD_BYTES = 256;
    private static final long REFILL_WAIT_MS = 20;

    enum Offer {
        TAKEN,
        LANE_FULL,
        ALL_FULL
    }

    /** A status queues too, with only the floor that it names, because MQTT wants PUBACKs in the order of arrival. */
    record Arrival(Spool.@Nullable Entry entry, Map<Spool.Boot, Long> floor, int payloadBytes, Runnable acknowledge) {
        int bytes() {
            return payloadBytes + OVERHEAD_BYTES;
        }
    }

    private static final class Lane {
        final Deque<Arrival> waiting = new ArrayDeque<>();
        final @Nullable Bucket allowance;
        long bytes;

        Lane(String sender) {
            allowance = sender.equals(BROKER)
                    ? null
                    : Bucket.builder()
                            .addLimit(limit ->
                                    limit.capacity(BURST_UNITS).refillGreedy(UNITS_PER_S, Duration.ofSeconds(1)))
                            .withNanosecondPrecision()
                            .build();
        }

        boolean paysForNext() {
            return allowance == null
                    || allowance.tryConsume(1L + waiting.getFirst().payloadBytes() / UNIT_BYTES);
        }
    }

    private final Map<String, Lane> bySender = new HashMap<>();
    private final Deque<Lane> turns = new ArrayDeque<>();
    private long totalBytes;
    private boolean draining;

    synchronized Offer offer(String sender, Arrival arrival) {
        Lane lane = bySender.computeIfAbsent(sender, Lane::new);
        if (lane.bytes + arrival.bytes() > LANE_BYTES) {
            return Offer.LANE_FULL;
        } else if (totalBytes + arrival.bytes()
                > (lane.bytes + arrival.bytes() < QUIET_LANE_BYTES ? TOTAL_BYTES : TOTAL_BYTES / 4 * 3)) {
            return Offer.ALL_FULL;
        }
        if (lane.waiting.isEmpty()) {
            turns.addLast(lane);
            notifyAll();
        }
        lane.waiting.addLast(arrival);
        lane.bytes += arrival.bytes();
        totalBytes += arrival.bytes();
        return Offer.TAKEN;
    }

    /** Waits a while if there is none. */
    @SuppressWarnings("WaitNotInLoop") // The caller loops, and an early return does no harm.
    synchronized List<Arrival> nextGroup(long waitMs) throws InterruptedException {
        List<Arrival> group = takeInTurns();
        if (group.isEmpty() && !draining) {
            wait(turns.isEmpty() ? waitMs : REFILL_WAIT_MS);
            return takeInTurns();
        }
        return group;
    }

    /** For a shutdown: from now on no lane is held to its rate. */
    synchronized void drain() {
        draining = true;
    }

    synchronized long waitingBytes() {
        return totalBytes;
    }

    private List<Arrival> takeInTurns() {
        List<Arrival> group = new ArrayList<>();
        List<Lane> overRate = new ArrayList<>();
        long bytesBefore = totalBytes;
        while (!turns.isEmpty() && group.size() < GROUP_MESSAGES && bytesBefore - totalBytes < GROUP_BYTES) {
            Lane lane = turns.removeFirst();
            if (!draining && !lane.paysForNext()) {
                overRate.add(lane);
                continue;
            }
            Arrival next = lane.waiting.removeFirst();
            group.add(next);
            lane.bytes -= next.bytes();
            totalBytes -= next.bytes();
            if (!lane.waiting.isEmpty()) {
                turns.addLast(lane);
            }
        }
        turns.addAll(overRate);
        return group;
    }
}
