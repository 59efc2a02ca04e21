package org.cellbench.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.cellbench.edge.EdgeAgent;
import org.cellbench.edge.EdgeSettings;
import org.cellbench.protocol.Topic;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that runs an edge agent. */
final class EdgeOptions {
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

    @Option(
            names = "--classic",
            paramLabel = "ID=PORT",
            description = "Drive a tester with the classic serial protocol, such as bay-2=/dev/ttyUSB0; repeats.")
    @Nullable
    List<String> classic;

    List<EdgeSettings.Classic> classicTesters() throws IOException {
        List<EdgeSettings.Classic> testers = new ArrayList<>();
        for (String given : requireNonNullElse(classic, List.<String>of())) {
            String[] parts = given.split("=", 2);
            if (parts.length < 2 || !Topic.isTesterId(parts[0]) || parts[1].isBlank()) {
                throw new IOException("write --classic as the tester's id and its port, like bay-2=/dev/ttyUSB0");
            } else if (testers.stream()
                    .anyMatch(each ->
                            each.tester().equals(parts[0]) || each.port().equals(parts[1]))) {
                throw new IOException("--classic names a tester or a port twice: " + given);
            }
            testers.add(new EdgeSettings.Classic(parts[0], parts[1]));
        }
        return testers;
    }

    /** Checks every option, before anything slow starts. */
    EdgeSettings.Mqtt check(String listen) throws IOException {
        classicTesters();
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
