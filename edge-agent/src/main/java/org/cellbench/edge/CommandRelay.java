package org.cellbench.edge;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.cellbench.protocol.Topic;
import org.cellbench.protocol.Uplink;

/** Holds a request open at the service, and passes each command that it answers with straight to the tester. */
final class CommandRelay {
    private final ServiceClient service;
    private final MqttSide mqtt;
    private final Map<String, ClassicLink> classicTesters;
    private final TesterLogins logins;
    private List<String> handled = List.of();

    CommandRelay(ServiceClient service, MqttSide mqtt, Map<String, ClassicLink> classicTesters, TesterLogins logins) {
        this.logins = logins;
        this.classicTesters = classicTesters;
        this.service = service;
        this.mqtt = mqtt;
    }

    void relaySome() throws IOException, InterruptedException {
        Uplink.Orders orders = service.awaitCommands(new Uplink.CommandPoll(handled));
        if (Boolean.TRUE.equals(orders.loginsChanged())) {
            logins.hasten();
        }
        List<Uplink.Relayed> commands = orders.commands();
        for (Uplink.Relayed command : commands) {
            byte[] json = command.json().getBytes(UTF_8);
            ClassicLink classic = classicTesters.get(command.tester());
            if (classic != null) {
                classic.command(json);
            } else {
                mqtt.publish(command.tester(), Topic.CMD, json);
            }
        }
        handled = commands.stream().map(Uplink.Relayed::id).toList();
    }
}
