package org.cellbench.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import org.cellbench.protocol.Topic;
import org.cellbench.service.testing.Api;
import org.cellbench.simulator.MqttLogin;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;

/** A bare MQTT client in a tester's place, which waits for nothing unless it is asked to. */
final class Publisher implements AutoCloseable {
    final MqttAsyncClient client;
    final List<String> commands = new CopyOnWriteArrayList<>();
    private final String tester;

    Publisher(MqttLogin login) throws MqttException {
        tester = login.tester();
        client = new MqttAsyncClient(
                "tcp://127.0.0.1:" + login.port(), UUID.randomUUID().toString(), new MemoryPersistence());
        MqttConnectOptions options = new MqttConnectOptions();
        options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
        options.setUserName(tester);
        options.setPassword(login.password().toCharArray());
        options.setMaxInflight(65_535);
        client.connect(options).waitForCompletion(Api.TIMEOUT.toMillis());
        client.subscribe(
                        Topic.CMD.of(tester),
                        1,
                        (topic, message) -> commands.add(new String(message.getPayload(), UTF_8)))
                .waitForCompletion(Api.TIMEOUT.toMillis());
    }

    IMqttDeliveryToken publish(Topic topic, String payload) throws MqttException {
        return client.publish(topic.of(tester), payload.getBytes(UTF_8), 1, false);
    }

    /** Returns once the edge agent has committed them. */
    void send(List<String> messages) throws MqttException {
        IMqttDeliveryToken last = null;
        for (String message : messages) {
            last = publish(Topic.UP, message);
        }
        last.waitForCompletion(Api.TIMEOUT.toMillis());
    }

    @Override
    public void close() throws MqttException {
        client.disconnectForcibly(0, 100, false);
    }
}
