package org.cellbench.simulator;

import java.io.IOException;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.cellbench.diagnostics.Sample;
import org.cellbench.diagnostics.logs.RecordedLog;
import org.cellbench.protocol.Limits;
import org.cellbench.protocol.Outcome;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.Reading;
import org.cellbench.protocol.Secret;
import org.cellbench.protocol.Topic;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.UpMessage;
import org.cellbench.protocol.Wire;
import org.eclipse.paho.client.mqttv3.IMqttActionListener;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;

/** Sends ready-made messages over MQTT as their tester would, and waits until the edge agent has committed them. */
public final class Playback {
    private static final int SAMPLES_PER_MESSAGE = 500;
    private static final long PATIENCE_MS = 20_000;
    private static final int MOST_IN_FLIGHT = 200;
    private static final String RUN = "1";

    private Playback() {}

    /**
     * A recorded curve as one run. The boot id is a digest of all that is said, so sending it again stores nothing new.
     *
     * @throws UnusableMessageException if the curve holds values that the protocol does not carry
     */
    public static List<UpMessage> asRun(RecordedLog log, Procedure procedure, String battery)
            throws UnusableMessageException {
        if (log.curve().samples().size() > Limits.SAMPLES_PER_RUN) {
            throw new UnusableMessageException("a run holds at most " + Limits.SAMPLES_PER_RUN + " samples");
        }
        MessageDigest digest = Secret.newSha256();
        for (UpMessage message : messages("-", log, procedure, battery)) {
            byte[] payload = Wire.write(message);
            Wire.readUp(payload);
            digest.update(payload);
        }
        return messages(HexFormat.of().formatHex(digest.digest(), 0, 8), log, procedure, battery);
    }

    private static List<UpMessage> messages(String boot, RecordedLog log, Procedure procedure, String battery) {
        List<UpMessage> messages = new ArrayList<>();
        Supplier<UpMessage.Header> next = () -> new UpMessage.Header(boot, messages.size() + 1L, RUN);
        Long unixMs =
                Optional.ofNullable(log.startedAt()).map(Instant::toEpochMilli).orElse(null);
        messages.add(new UpMessage.Start(
                next.get(),
                0,
                procedure,
                battery,
                null,
                unixMs,
                null,
                new Params(Map.of(Params.REPLAYED, true, Params.SIMULATED, log.simulated()))));
        List<Reading> readings =
                log.curve().samples().stream().map(Playback::reading).toList();
        for (int from = 0; from < readings.size(); from += SAMPLES_PER_MESSAGE) {
            messages.add(new UpMessage.Samples(
                    next.get(), null, readings.subList(from, Math.min(from + SAMPLES_PER_MESSAGE, readings.size()))));
        }
        messages.add(new UpMessage.End(next.get(), Outcome.COMPLETED, null));
        return messages;
    }

    private static Reading reading(Sample sample) {
        return new Reading(
                Math.round(sample.timeS() * 1000),
                (int) Math.rint(sample.volts() * 1000),
                (int) Math.rint(sample.amps() * 1000),
                sample.hasTemperature() ? (int) Math.rint(sample.tempC() * 10) : null);
    }

    /** Each boot's messages must count from 1 with no gaps. */
    public static void send(MqttLogin login, List<UpMessage> messages) throws IOException, InterruptedException {
        Map<String, Long> awaited = new ConcurrentHashMap<>();
        messages.forEach(message -> awaited.merge(
                message.header().key().boot(), message.header().key().seq(), Math::max));
        CountDownLatch committed = new CountDownLatch(awaited.size());
        try (MqttAsyncClient client =
                new MqttAsyncClient(login.uri(), "playback-" + UUID.randomUUID(), new MemoryPersistence())) {
            client.connect(login.options()).waitForCompletion(PATIENCE_MS);
            try {
                client.subscribe(
                                Topic.ACK.of(login.tester()),
                                1,
                                (topic, ack) -> Wire.readKey(ack.getPayload())
                                        .filter(key -> awaited.remove(key.boot(), key.seq()))
                                        .ifPresent(key -> committed.countDown()))
                        .waitForCompletion(PATIENCE_MS);
                publish(client, Topic.UP.of(login.tester()), messages);
                if (!committed.await(PATIENCE_MS, TimeUnit.MILLISECONDS)) {
                    throw new IOException("no edge agent behind " + login.uri() + " acknowledged the messages");
                }
            } finally {
                if (client.isConnected()) {
                    client.disconnect(0).waitForCompletion(PATIENCE_MS);
                }
            }
        } catch (MqttException e) {
            throw new IOException("MQTT as " + login + " failed: " + e.getMessage(), e);
        }
    }

    /** Many at a time, so that the edge agent commits them in groups rather than one by one. */
    private static void publish(MqttAsyncClient client, String topic, List<UpMessage> messages)
            throws MqttException, InterruptedException {
        Semaphore slots = new Semaphore(MOST_IN_FLIGHT);
        // Paho frees a publish's slot after completing its token, but before calling its listener.
        IMqttActionListener freeSlot = new IMqttActionListener() {
            @Override
            public void onSuccess(IMqttToken token) {
                slots.release();
            }

            @Override
            public void onFailure(IMqttToken token, Throwable cause) {
                slots.release();
            }
        };
        for (UpMessage message : messages) {
            if (!slots.tryAcquire(PATIENCE_MS, TimeUnit.MILLISECONDS)) {
                throw new MqttException(MqttException.REASON_CODE_CLIENT_TIMEOUT);
            }
            client.publish(topic, Wire.write(message), 1, false, null, freeSlot);
        }
    }
}
