package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.protocol.Topic;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.UpMessage;
import org.cellbench.protocol.Wire;
import org.cellbench.protocol.internal.PlainSamples;
import org.cellbench.simulator.BatterySpec;
import org.cellbench.simulator.Board;
import org.cellbench.simulator.MqttLogin;
import org.cellbench.simulator.Recording;
import org.cellbench.simulator.VirtualTester;
import org.eclipse.paho.client.mqttv3.MqttException;

/** A virtual tester that starts its own runs, and its own record of them: each message as it left the firmware core. */
final class RecordingTester implements AutoCloseable {
    private static final int MONITOR_CHANNEL = 1;
    private static final Params MONITOR = Params.NONE.with(Params.DURATION_S, 6);

    /** A battery is flat after about 40 load tests. One that is clamped on anew is full again. */
    private static final int LOAD_TESTS_PER_CHARGE = 20;

    final String id;

    private final BatterySpec battery;
    private final VirtualTester tester;
    private final Map<String, NavigableMap<Long, UpMessage>> byBoot = new ConcurrentHashMap<>();
    private final AtomicInteger runsBegun = new AtomicInteger();
    private final AtomicInteger loadTestsBegun = new AtomicInteger();
    private volatile boolean outboxIsEmpty;
    /** Tells whether the firmware core has sent samples that the service reads the fast way. */
    volatile boolean spellsPlainly;

    /** Its first battery's tag is its id. */
    RecordingTester(MqttLogin login, BatterySpec battery) throws MqttException {
        this.id = login.tester();
        this.battery = battery;
        this.tester = VirtualTester.powerUp(login, Board.REFERENCE, tag -> Optional.of(battery), this::witness);
    }

    private void witness(Topic topic, byte[] payload) {
        try {
            if (topic == Topic.UP) {
                UpMessage message = Wire.readUp(payload);
                outboxIsEmpty = false;
                if (PlainSamples.read(payload).isPresent()) {
                    spellsPlainly = true;
                }
                byBoot.computeIfAbsent(message.header().key().boot(), boot -> new ConcurrentSkipListMap<>())
                        .putIfAbsent(message.header().key().seq(), message);
            } else {
                TesterStatus.Outbox outbox = Wire.readStatus(payload).outbox();
                outboxIsEmpty = outbox == null || outbox.count() == 0;
            }
        } catch (UnusableMessageException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Nothing happens while that channel is busy or cooling. */
    void tryLoadTest() {
        String tag = loadTestsBegun.get() / LOAD_TESTS_PER_CHARGE % 2 == 0 ? id : spareTagOf(id);
        if (tester.startLocally(0, Procedure.LOAD_TEST, tag, battery.params())) {
            loadTestsBegun.incrementAndGet();
            runsBegun.incrementAndGet();
        }
    }

    static String spareTagOf(String id) {
        return id + "-spare";
    }

    void tryMonitoring() {
        runsBegun.addAndGet(tester.startLocally(MONITOR_CHANNEL, Procedure.MONITOR, id, MONITOR) ? 1 : 0);
    }

    /** For a run that a command is about to start. */
    void expectCommandedRun() {
        runsBegun.incrementAndGet();
    }

    void reboot() {
        tester.reset();
    }

    /** Whether each run that it began has ended, and it believes all of them safe. */
    boolean isDone() {
        return messages().filter(UpMessage.End.class::isInstance).count() == runsBegun.get() && outboxIsEmpty;
    }

    Stream<UpMessage> messages() {
        return byBoot.values().stream().flatMap(ofBoot -> ofBoot.values().stream());
    }

    /** The record must be whole, or comparing with it would prove nothing. */
    List<Recording> runs() {
        byBoot.forEach((boot, ofBoot) ->
                assertThat(ofBoot.lastKey()).as("seqs of %s, boot %s", id, boot).isEqualTo(ofBoot.size()));
        List<Recording> runs = byBoot.values().stream()
                .flatMap(ofBoot -> new Recording(List.copyOf(ofBoot.values())).runs().stream())
                .toList();
        assertThat(runs).as("runs of %s", id).hasSize(runsBegun.get());
        return runs;
    }

    @Override
    public void close() {
        tester.close();
    }
}
