package org.cellbench.simulator;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.security.SecureRandom;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.TesterCommand;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.protocol.Topic;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.Wire;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A tester in real time, on real MQTT. As on a board, control runs apart from the network and never waits for it. */
public final class VirtualTester implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(VirtualTester.class);
    private static final long RECONNECT_MS = 1_000;
    private static final long PUBLISH_EVERY_MS = 20;
    private static final long CLOSE_WAIT_MS = 1_000;

    /** Stands in for the mechanic, who puts the clamps on the battery that a start names. */
    public interface Rack {
        BatterySpec battery(String tag, double ratedAh);
    }

    private final MqttLogin login;
    private final Rack rack;
    private final MqttAsyncClient client;
    private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(2);
    private final long poweredUpNanos = System.nanoTime();
    /** Also the lock for itself. */
    private final Bench bench;

    private volatile boolean subscribed;

    private VirtualTester(MqttLogin login, BatterySpec firstBattery, Rack rack) throws MqttException {
        this.login = login;
        this.rack = rack;
        this.client = new MqttAsyncClient(login.uri(), login.tester(), new MemoryPersistence());
        this.bench = new Bench(firstBattery, new SecureRandom().nextLong());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The tasks run until close().
    public static VirtualTester powerUp(MqttLogin login, BatterySpec firstBattery, Rack rack) throws MqttException {
        VirtualTester tester = new VirtualTester(login, firstBattery, rack);
        tester.threads.scheduleWithFixedDelay(tester::control, 0, Bench.STEP_MS, TimeUnit.MILLISECONDS);
        tester.threads.scheduleWithFixedDelay(tester::network, 0, PUBLISH_EVERY_MS, TimeUnit.MILLISECONDS);
        return tester;
    }

    private void control() {
        synchronized (bench) {
            while (bench.uptimeMs() + Bench.STEP_MS
                    <= TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - poweredUpNanos)) {
                bench.step();
            }
        }
    }

    private void network() {
        try {
            if (!client.isConnected() || !subscribed) {
                connect();
            }
            publishAll(Topic.STATUS, FirmwareCore::nextStatus);
            publishAll(Topic.UP, FirmwareCore::nextMessage);
        } catch (MqttException e) {
            LOG.debug("{} has no link: {}", login, e.toString());
            try {
                Thread.sleep(RECONNECT_MS);
            } catch (InterruptedException closing) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private void connect() throws MqttException {
        subscribed = false;
        if (!client.isConnected()) {
            MqttConnectOptions options = login.options();
            options.setWill(Topic.STATUS.of(login.tester()), Wire.write(TesterStatus.OFFLINE), 1, false);
            client.connect(options).waitForCompletion();
        }
        client.subscribe(Topic.CMD.of(login.tester()), 1, (topic, message) -> onCommand(message.getPayload()))
                .waitForCompletion();
        client.subscribe(Topic.ACK.of(login.tester()), 1, (topic, message) -> onAck(message.getPayload()))
                .waitForCompletion();
        synchronized (bench) {
            control();
            bench.core().setClock(Instant.now());
            bench.core().connected();
        }
        subscribed = true;
    }

    private void publishAll(Topic topic, Function<FirmwareCore, Optional<byte[]>> source) throws MqttException {
        while (true) {
            Optional<byte[]> payload;
            synchronized (bench) {
                payload = source.apply(bench.core());
            }
            if (payload.isEmpty()) {
                return;
            }
            client.publish(topic.of(login.tester()), payload.get(), 1, false);
        }
    }

    private void onAck(byte[] payload) {
        synchronized (bench) {
            bench.core().receiveAck(payload);
        }
    }

    private void onCommand(byte[] payload) {
        synchronized (bench) {
            control();
            if (bench.deliver(payload)) {
                moveClamps(payload);
            }
        }
    }

    private void moveClamps(byte[] start) {
        try {
            TesterCommand command = Wire.readCommand(start);
            double ratedAh =
                    requireNonNull(command.params()).positive(Params.RATED_MAH).orElseThrow() / 1000;
            bench.clampOn(rack.battery(requireNonNullElse(command.battery(), ""), ratedAh));
        } catch (UnusableMessageException e) {
            LOG.debug("{} keeps its battery: {}", login, e.getMessage());
        }
    }

    /** Like pulling the plug: no goodbye, so the last will goes out. */
    @Override
    public void close() {
        threads.shutdownNow();
        try {
            client.disconnectForcibly(0, CLOSE_WAIT_MS, false);
        } catch (MqttException e) {
            LOG.debug("{} closed uncleanly: {}", login, e.toString());
        }
    }
}
