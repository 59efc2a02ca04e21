package org.cellbench.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.URI;
import org.cellbench.edge.EdgeAgent;
import org.cellbench.edge.EdgeSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that runs an edge agent. */
final class MqttOptions {
    static final int USUAL_PORT = 1883;

    @Option(
            names = "--mqtt-port",
            paramLabel = "N",
            description = "For testers (" + USUAL_PORT + "); 0 takes a free one.")
    @Nullable
    Integer port;

    @Option(
            names = "--broker",
            paramLabel = "URI",
            description = "Use the workshop's own broker instead, such as tcp://192.168.1.5:1883.")
    @Nullable
    URI broker;

    @Option(
            names = "--broker-user",
            paramLabel = "NAME",
            description = "Its password comes from CELLBENCH_BROKER_PASSWORD.")
    @Nullable
    String brokerUser;

    EdgeSettings.Mqtt check(String listen) throws IOException {
        if (broker == null) {
            Address address = new Address(listen, requireNonNullElse(port, USUAL_PORT));
            address.requireFree("--mqtt-port");
            return new EdgeSettings.Listen(listen, address.port());
        }
        if (broker.getHost() == null || broker.getUserInfo() != null) {
            throw new IOException("write --broker like tcp://192.168.1.5:1883, and give the user with --broker-user");
        }
        return new EdgeSettings.Broker(broker, brokerUser, System.getenv("CELLBENCH_BROKER_PASSWORD"));
    }

    /** Where testers connect, once the agent is running. */
    Address testersAddress(String listen, EdgeAgent agent) {
        if (broker != null) {
            return new Address(broker.getHost(), broker.getPort() < 0 ? USUAL_PORT : broker.getPort());
        }
        return new Address(listen, agent.mqttPort().orElseThrow());
    }
}
