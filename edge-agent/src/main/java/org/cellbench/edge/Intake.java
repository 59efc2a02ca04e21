package org.cellbench.edge;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.cellbench.protocol.MessageKey;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.protocol.Topic;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.Wire;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Commits arriving messages in groups, and only then lets anyone acknowledge them. */
final class Intake {
    private static final Logger LOG = LoggerFactory.getLogger(Intake.class);
    private static final int QUEUE_BYTES = 32 * 1024 * 1024;
    private static final int OVERHEAD_BYTES = 256;
    private static final int GROUP_MESSAGES = 1_000;
    private static final long ACK_PERIOD_MS = 250;
    private static final long TIDY_PERIOD_NANOS = TimeUnit.HOURS.toNanos(6);

    /** A status queues too, with no entry, because MQTT wants PUBACKs in the order of arrival. */
    private record Arrival(
            Spool.@Nullable Entry entry,
            Map<Spool.Boot, Long> floor,
            boolean endsRun,
            int bytes,
            Runnable acknowledge) {}

    private final Spool spool;
    private final BiConsumer<String, TesterStatus> onStatus;
    private final Runnable onCommit;
    private final Semaphore roomBytes = new Semaphore(QUEUE_BYTES);
    private final BlockingQueue<Arrival> queue = new LinkedBlockingQueue<>();
    private final Set<String> warnedOfBadStatus = ConcurrentHashMap.newKeySet();

    // These belong to the thread that calls commitSome.
    private final List<Arrival> group = new ArrayList<>();
    private final Map<Spool.Boot, Long> unannounced = new HashMap<>();
    private long announcedNanos = System.nanoTime();
    private long tidiedNanos = System.nanoTime() - TIDY_PERIOD_NANOS;

    Intake(Spool spool, BiConsumer<String, TesterStatus> onStatus, Runnable onCommit) {
        this.spool = spool;
        this.onStatus = onStatus;
        this.onCommit = onCommit;
    }

    /** Never blocks. False if too much is waiting for the disk; the message is then neither kept nor acknowledged. */
    boolean offer(String tester, Topic topic, byte[] payload, Runnable acknowledge) {
        int bytes = payload.length + OVERHEAD_BYTES;
        if (!roomBytes.tryAcquire(bytes)) {
            return false;
        }
        if (topic == Topic.STATUS) {
            queue.add(new Arrival(null, takeStatus(tester, payload), false, bytes, acknowledge));
        } else {
            Optional<Wire.Envelope> envelope = Wire.readEnvelope(payload);
            var entry = new Spool.Entry(
                    tester,
                    System.currentTimeMillis(),
                    payload,
                    envelope.map(Wire.Envelope::key).orElse(null));
            queue.add(new Arrival(
                    entry, Map.of(), envelope.filter(Wire.Envelope::endsRun).isPresent(), bytes, acknowledge));
        }
        return true;
    }

    /** Without the floor, a tester whose earlier messages went to a spool since lost would never be acknowledged. */
    private Map<Spool.Boot, Long> takeStatus(String tester, byte[] payload) {
        try {
            TesterStatus status = Wire.readStatus(payload);
            onStatus.accept(tester, status);
            TesterStatus.Outbox outbox = status.outbox();
            if (outbox != null && outbox.count() > 0) {
                return Map.of(new Spool.Boot(tester, outbox.boot()), outbox.oldestSeq() - 1);
            }
        } catch (UnusableMessageException e) {
            if (warnedOfBadStatus.add(tester)) {
                LOG.warn("Ignoring a status of {}: {}", tester, e.getMessage());
            }
        }
        return Map.of();
    }

    /** If the commit fails, the group is held and the next call tries it again. */
    void commitSome(MqttSide mqtt) throws SQLException, InterruptedException {
        if (group.isEmpty()) {
            Optional.ofNullable(queue.poll(ACK_PERIOD_MS, TimeUnit.MILLISECONDS))
                    .ifPresent(group::add);
        }
        queue.drainTo(group, GROUP_MESSAGES - group.size());
        boolean runEnded = group.stream().anyMatch(Arrival::endsRun);
        if (!group.isEmpty()) {
            commitGroup();
        }
        long now = System.nanoTime();
        if (runEnded || TimeUnit.NANOSECONDS.toMillis(now - announcedNanos) >= ACK_PERIOD_MS) {
            unannounced.values().removeIf(seq -> seq == 0);
            unannounced.forEach((boot, seq) ->
                    mqtt.publish(boot.tester(), Topic.ACK, Wire.writeAck(new MessageKey(boot.boot(), seq))));
            unannounced.clear();
            announcedNanos = now;
        }
        if (now - tidiedNanos >= TIDY_PERIOD_NANOS) {
            tidiedNanos = now;
            spool.forgetOldProgress();
        }
    }

    private void commitGroup() throws SQLException {
        List<Spool.Entry> entries = new ArrayList<>();
        Map<Spool.Boot, Long> floors = new HashMap<>();
        for (Arrival arrival : group) {
            Optional.ofNullable(arrival.entry()).ifPresent(entries::add);
            floors.putAll(arrival.floor());
        }
        unannounced.putAll(spool.commit(entries, floors));
        List<Arrival> committed = List.copyOf(group);
        group.clear();
        roomBytes.release(committed.stream().mapToInt(Arrival::bytes).sum());
        if (!entries.isEmpty()) {
            onCommit.run();
        }
        committed.forEach(arrival -> arrival.acknowledge().run());
    }
}
