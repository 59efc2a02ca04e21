package org.cellbench.simulator;

import org.eclipse.paho.client.mqttv3.MqttConnectOptions;

/** Where and as whom a tester connects. */
public record MqttLogin(String host, int port, String tester, String password) {
    private static final int CONNECT_TIMEOUT_S = 5;
    private static final int KEEP_ALIVE_S = 10;

    String uri() {
        return "tcp://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }

    MqttConnectOptions options() {
        MqttConnectOptions options = new MqttConnectOptions();
        options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
        options.setUserName(tester);
        options.setPassword(password.toCharArray());
        options.setConnectionTimeout(CONNECT_TIMEOUT_S);
        options.setKeepAliveInterval(KEEP_ALIVE_S);
        // A persistent session would have a broker queue commands, and deliver them late.
        options.setCleanSession(true);
        options.setMaxInflight(1000);
        return options;
    }

    @Override
    public String toString() {
        return tester + " at " + uri();
    }
}
