package org.cellbench.edge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.cellbench.protocol.MessageKey;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.protocol.Topic;
import org.cellbench.protocol.Wire;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;

/** A bare MQTT client in a tester's place. */
final class TestTester implements AutoCloseable, MqttCallback {
    final MqttAsyncClient client;
    final List<String> commands = new CopyOnWriteArrayList<>();
    final List<MessageKey> acks = new CopyOnWriteArrayList<>();
    private final String id;

    TestTester(int port, String id, String password) throws MqttException {
        this.id = id;
        client = new MqttAsyncClient(
                "tcp://127.0.0.1:" + port, "every tester here has the same long client id", new MemoryPersistence());
        MqttConnectOptions options = new MqttConnectOptions();
        options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
        options.setUserName(id);
        options.setPassword(password.toCharArray());
        options.setCleanSession(false);
        // Paho completes a publish before another thread frees its slot, so even one at a time can fill the usual ten.
        options.setMaxInflight(65_535);
        options.setWill(Topic.STATUS.of(id), Wire.write(TesterStatus.OFFLINE), 1, false);
        // Before connecting, so that anything queued for this tester would be seen.
        client.setCallback(this);
        client.connect(options).waitForCompletion(10_000);
        client.subscribe(new String[] {Topic.CMD.of(id), Topic.ACK.of(id)}, new int[] {1, 1})
                .waitForCompletion();
    }

    @Override
    public void messageArrived(String topic, MqttMessage message) {
        if (topic.endsWith("/ack")) {
            acks.add(Wire.readKey(message.getPayload()).orElseThrow());
        } else {
            commands.add(new String(message.getPayload(), UTF_8));
        }
    }

    @Override
    public void connectionLost(Throwable cause) {}

    @Override
    public void deliveryComplete(IMqttDeliveryToken token) {}

    static String message(long seq) {
        return "{\"boot\":\"b\",\"seq\":" + seq + "}";
    }

    IMqttDeliveryToken publish(Topic topic, String payload) throws MqttException {
        return client.publish(topic.of(id), payload.getBytes(UTF_8), 1, false);
    }

    void send(long... seqs) throws MqttException {
        for (long seq : seqs) {
            publish(Topic.UP, message(seq)).waitForCompletion(10_000);
        }
    }

    void awaitAck(long seq) {
        await().until(() -> acks.contains(new MessageKey("b", seq)));
    }

    @Override
    public void close() throws MqttException {
        client.disconnectForcibly(0, 100, false);
    }
}
