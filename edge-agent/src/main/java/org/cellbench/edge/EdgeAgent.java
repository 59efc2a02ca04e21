package org.cellbench.edge;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.cellbench.protocol.Secret;

/** Wires the parts together. It starts, and serves testers, whether or not the service can be reached. */
public final class EdgeAgent implements AutoCloseable {
    private final Spool spool;
    private final MqttSide mqtt;
    private final Map<String, ClassicLink> classicTesters;
    private final List<Loop> loops;

    private EdgeAgent(EdgeSettings settings, Spool spool) throws IOException, SQLException {
        this.spool = spool;
        ServiceClient service = new ServiceClient(settings.service(), settings.token());
        Heartbeat heartbeat = new Heartbeat(service, spool);
        Forwarder forwarder = new Forwarder(service, spool);
        Intake intake = new Intake(spool, heartbeat::report, forwarder::wake);
        TesterLogins logins = new TesterLogins(service, spool);
        mqtt = settings.mqtt() instanceof EdgeSettings.Listen listen
                ? MqttEndpointServer.listen(listen, logins, intake)
                : BrokerClient.connect((EdgeSettings.Broker) settings.mqtt(), clientId(settings), intake);
        classicTesters = settings.classicTesters().stream()
                .collect(Collectors.toUnmodifiableMap(
                        EdgeSettings.Classic::tester, each -> ClassicLink.start(each, intake)));
        CommandRelay relay = new CommandRelay(service, mqtt, classicTesters);
        loops = List.of(
                Loop.start("spool", () -> intake.commitSome(mqtt)),
                Loop.start("uplink", forwarder::forwardSome),
                Loop.start("heartbeat", heartbeat::beat),
                Loop.start("commands", relay::relaySome),
                Loop.start("credentials", logins::refresh));
    }

    /** A failure's message is one line that names the cause, such as a taken port or a spool in use. */
    public static EdgeAgent start(EdgeSettings settings) throws IOException {
        try {
            Spool spool = Spool.open(settings.folder());
            try {
                return new EdgeAgent(settings, spool);
            } catch (IOException | SQLException | RuntimeException e) {
                spool.close();
                throw e;
            }
        } catch (SQLException e) {
            throw new IOException("Cannot use the spool in " + settings.folder() + ": " + e.getMessage(), e);
        }
    }

    /** The same at each start, so that the broker keeps this agent's messages while it is away. */
    private static String clientId(EdgeSettings settings) {
        return "cellbench-edge-"
                + HexFormat.of().formatHex(Secret.sha256(("client " + settings.token()).getBytes(UTF_8)), 0, 4);
    }

    /** The port that testers connect to; empty when they connect to a broker instead. */
    public OptionalInt mqttPort() {
        return mqtt instanceof MqttEndpointServer server ? OptionalInt.of(server.port()) : OptionalInt.empty();
    }

    @Override
    public void close() {
        // First, while the spool still takes the ends of their runs.
        classicTesters.values().forEach(ClassicLink::close);
        loops.forEach(Loop::close);
        mqtt.close();
        spool.close();
    }
}
