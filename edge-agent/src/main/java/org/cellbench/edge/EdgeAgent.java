package org.cellbench.edge;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.cellbench.protocol.Secret;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.protocol.Topic;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Wires the parts together. It starts, and serves testers, whether or not the service can be reached. */
public final class EdgeAgent implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(EdgeAgent.class);

    private final Spool spool;
    private final Intake intake;
    private final MqttSide mqtt;
    private final Map<String, ClassicLink> classicTesters;
    private final HeldStops stops;
    private final List<Loop> loops;
    private final EdgeMeters meters = new EdgeMeters();
    private @Nullable MetricsServer metrics;

    private EdgeAgent(EdgeSettings settings, Spool spool) throws IOException, SQLException {
        this.spool = spool;
        UplinkPace pace = new UplinkPace();
        ServiceClient service = new ServiceClient(settings.service(), settings.token(), settings.trust(), pace);
        Heartbeat heartbeat = new Heartbeat(service, spool, pace, meters);
        Forwarder forwarder = new Forwarder(service, spool, pace, meters);
        Sightings sightings = new Sightings();
        UpdateRelay updates =
                new UpdateRelay(service, new ImageFolder(settings.folder().resolve("firmware")), this::sendCommand);
        BiConsumer<String, TesterStatus> onStatus = heartbeat::report;
        intake = new Intake(spool, onStatus.andThen(updates::seeStatus), sightings, forwarder::expect, meters);
        Logins logins = new Logins(service, spool);
        stops = new HeldStops(sightings, spool.safetyNotes(), this::sendCommand, heartbeat::reportEndedStop);
        List<ClassicLink> links = new ArrayList<>();
        for (EdgeSettings.Classic each : settings.classicTesters()) {
            links.add(new ClassicLink(each, intake, spool.safetyNotes()));
        }
        classicTesters = links.stream().collect(Collectors.toUnmodifiableMap(ClassicLink::testerId, link -> link));
        mqtt = settings.mqtt() instanceof EdgeSettings.Listen listen
                ? MqttEndpointServer.listen(listen, logins, intake, meters)
                : BrokerClient.connect(
                        (EdgeSettings.Broker) settings.mqtt(), clientId(settings), settings.trust(), intake, logins);
        links.forEach(ClassicLink::start);
        CommandRelay relay = new CommandRelay(service, this::sendCommand, stops, logins);
        loops = List.of(
                Loop.start("spool", () -> intake.commitSome(mqtt)),
                Loop.start("uplink", forwarder::forwardSome),
                Loop.start("heartbeat", heartbeat::beat),
                Loop.start("commands", relay::relaySome),
                Loop.start("stops", stops::offerSome),
                Loop.start("saving stops", stops::saveChanges),
                Loop.start("credentials", logins::refresh),
                Loop.start("updates due", updates::refresh),
                Loop.start("updates", updates::answerSome));
    }

    /** A failure's message is one line that names the cause, such as a taken port or a spool in use. */
    public static EdgeAgent start(EdgeSettings settings) throws IOException {
        EdgeAgent agent = open(settings);
        InetSocketAddress address = settings.metrics();
        try {
            agent.metrics =
                    address == null ? null : new MetricsServer(address, agent.meters, agent::isLive, agent::isReady);
            return agent;
        } catch (IOException e) {
            agent.close();
            throw new IOException("Cannot listen for metrics on " + address + ": " + e.getMessage(), e);
        }
    }

    private static EdgeAgent open(EdgeSettings settings) throws IOException {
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

    private void sendCommand(String tester, byte[] json) {
        ClassicLink classic = classicTesters.get(tester);
        if (classic != null) {
            classic.command(json);
        } else {
            mqtt.publish(tester, Topic.CMD, json);
        }
    }

    private boolean isLive() {
        return loops.stream().allMatch(Loop::isAlive);
    }

    /** The service does not come into it: taking messages while that is away is what an edge agent is for. */
    private boolean isReady() {
        return isLive() && mqtt.isOpen() && !spool.isBlocked();
    }

    /** The port that testers connect to; empty when they connect to a broker instead. */
    public OptionalInt mqttPort() {
        return mqtt instanceof MqttEndpointServer server ? OptionalInt.of(server.port()) : OptionalInt.empty();
    }

    public OptionalInt mqttTlsPort() {
        return mqtt instanceof MqttEndpointServer server ? server.tlsPort() : OptionalInt.empty();
    }

    public OptionalInt metricsPort() {
        return metrics == null ? OptionalInt.empty() : OptionalInt.of(metrics.port());
    }

    @Override
    public void close() {
        Optional.ofNullable(metrics).ifPresent(MetricsServer::close);
        // First, while the spool still takes the ends of their runs.
        classicTesters.values().forEach(ClassicLink::close);
        loops.forEach(Loop::close);
        mqtt.close();
        try {
            stops.save();
        } catch (SQLException e) {
            LOG.warn(
                    "The spool did not take the unconfirmed stops; the service will offer them again: {}",
                    e.getMessage());
        }
        try {
            intake.commitRest();
        } catch (SQLException e) {
            LOG.warn("The spool did not take the last messages; none of them was acknowledged: {}", e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            spool.close();
        }
    }
}
