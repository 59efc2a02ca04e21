package org.cellbench.edge;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.cellbench.protocol.FeedLogin;
import org.cellbench.protocol.MessageKey;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.protocol.Topic;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.Wire;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Commits arriving messages in groups, and only then lets anyone acknowledge them. */
final class Intake {
    private static final Logger LOG = LoggerFactory.getLogger(Intake.class);
    private static final long ACK_PERIOD_MS = 250;
    /** Under load, commits are this far apart, which spares the processor and a flash disk. A lone message never waits. */
    private static final long COMMIT_PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(15);

    private static final long TIDY_PERIOD_NANOS = TimeUnit.HOURS.toNanos(6);
    private static final int MOST_WARNED_OF = 1_000;

    /** Unless it is taken, a message is neither kept nor acknowledged. */
    enum Answer {
        TAKEN,
        /** Its sender has too much waiting, by its own doing. */
        TOO_FAST,
        NO_ROOM
    }

    private final Spool spool;
    private final BiConsumer<String, TesterStatus> onStatus;
    private final Sightings sightings;
    private final Consumer<Spool.Committed> onCommit;
    private final EdgeMeters meters;
    private final Lanes lanes = new Lanes();
    private final Set<String> warnedOfBadStatus = ConcurrentHashMap.newKeySet();

    // These belong to the thread that calls commitSome.
    private final List<Lanes.Arrival> group = new ArrayList<>();
    private final Map<Spool.Boot, Long> unannounced = new HashMap<>();
    private long announcedNanos = System.nanoTime();
    private long tidiedNanos = System.nanoTime() - TIDY_PERIOD_NANOS;

    Intake(
            Spool spool,
            BiConsumer<String, TesterStatus> onStatus,
            Sightings sightings,
            Consumer<Spool.Committed> onCommit,
            EdgeMeters meters) {
        this.spool = spool;
        this.onStatus = onStatus;
        this.sightings = sightings;
        this.onCommit = onCommit;
        this.meters = meters;
        meters.gauge("waiting.bytes", lanes::waitingBytes);
    }

    /** Never blocks. */
    Answer offer(String tester, Topic topic, byte[] payload, Runnable acknowledge) {
        return offer(tester, tester, topic, payload, acknowledge);
    }

    /** A status is passed on whatever the answer, so that a tester can be watched and stopped while the spool is full. */
    Answer offer(String lane, String tester, Topic topic, byte[] payload, Runnable acknowledge) {
        if (topic == Topic.UP && !FeedLogin.isName(tester)) {
            sightings.seeMessage(tester, payload);
        }
        Lanes.Arrival arrival = topic == Topic.STATUS
                ? new Lanes.Arrival(null, takeStatus(tester, payload), 0, acknowledge)
                : new Lanes.Arrival(
                        new Spool.Entry(tester, System.currentTimeMillis(), payload),
                        Map.of(),
                        payload.length,
                        acknowledge);
        return enqueue(lane, arrival);
    }

    /** One byte over the limit is enough for the service to set a sensor's message aside as too large. */
    Answer offerReading(String lane, String feed, byte[] payload, Runnable acknowledge) {
        return offer(
                lane,
                feed,
                Topic.UP,
                Arrays.copyOf(payload, Math.min(payload.length, FeedLogin.MESSAGE_BYTES + 1)),
                acknowledge);
    }

    /** Drops a message, and acknowledges it in its turn. */
    Answer passOver(String lane, Runnable acknowledge) {
        return enqueue(lane, new Lanes.Arrival(null, Map.of(), 0, acknowledge));
    }

    private Answer enqueue(String lane, Lanes.Arrival arrival) {
        return switch (lanes.offer(lane, arrival)) {
            case TAKEN -> Answer.TAKEN;
            case LANE_FULL -> spool.isBlocked() ? Answer.NO_ROOM : Answer.TOO_FAST;
            case ALL_FULL -> Answer.NO_ROOM;
        };
    }

    boolean isBlocked() {
        return spool.isBlocked();
    }

    /** Without the floor, a tester whose earlier messages went to a spool since lost would never be acknowledged. */
    private Map<Spool.Boot, Long> takeStatus(String tester, byte[] payload) {
        try {
            TesterStatus status = Wire.readStatus(payload);
            sightings.seeStatus(tester, status);
            onStatus.accept(tester, status);
            TesterStatus.Outbox outbox = status.outbox();
            if (outbox != null && outbox.count() > 0) {
                return Map.of(new Spool.Boot(tester, outbox.boot()), outbox.oldestSeq() - 1);
            }
        } catch (UnusableMessageException e) {
            meters.refused(EdgeMeters.Refusal.BAD_STATUS);
            if (warnedOfBadStatus.size() < MOST_WARNED_OF && warnedOfBadStatus.add(tester)) {
                LOG.warn("Ignoring a status of {}: {}", tester, e.getMessage());
            }
        }
        return Map.of();
    }

    /** If the commit fails, the group is held and the next call tries it again. */
    void commitSome(MqttSide mqtt) throws SQLException, InterruptedException {
        if (group.isEmpty()) {
            group.addAll(lanes.nextGroup(ACK_PERIOD_MS));
        }
        long beganNanos = System.nanoTime();
        boolean busy = group.size() > 1;
        boolean runEnded = !group.isEmpty() && commitGroup();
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
        if (busy) {
            TimeUnit.NANOSECONDS.sleep(COMMIT_PERIOD_NANOS - (System.nanoTime() - beganNanos));
        }
    }

    /** For a shutdown, once nothing more arrives. A publisher at QoS 0 would not send these again. */
    void commitRest() throws SQLException, InterruptedException {
        lanes.drain();
        while (!group.isEmpty() || group.addAll(lanes.nextGroup(0))) {
            spool.commit(entries(), Map.of());
            group.clear();
        }
    }

    private List<Spool.Entry> entries() {
        return group.stream()
                .flatMap(arrival -> Stream.ofNullable(arrival.entry()))
                .toList();
    }

    /** Returns whether a run ended in it. */
    private boolean commitGroup() throws SQLException {
        Map<Spool.Boot, Long> floors = new HashMap<>();
        group.forEach(arrival -> floors.putAll(arrival.floor()));
        Spool.Committed committed = spool.commit(entries(), floors);
        unannounced.putAll(committed.throughSeqs());
        List<Lanes.Arrival> done = List.copyOf(group);
        group.clear();
        if (!committed.rows().isEmpty()) {
            meters.spooled(committed.rows().size());
            onCommit.accept(committed);
        }
        done.forEach(arrival -> arrival.acknowledge().run());
        return committed.endsRun();
    }
}
