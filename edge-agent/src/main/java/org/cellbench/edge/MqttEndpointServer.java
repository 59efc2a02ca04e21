package org.cellbench.edge;

import static java.util.Objects.requireNonNullElse;

import io.github.bucket4j.Bucket;
import io.netty.handler.codec.mqtt.MqttConnectReturnCode;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.mqtt.MqttAuth;
import io.vertx.mqtt.MqttEndpoint;
import io.vertx.mqtt.MqttServer;
import io.vertx.mqtt.MqttServerOptions;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.cellbench.protocol.Limits;
import org.cellbench.protocol.Secret;
import org.cellbench.protocol.Topic;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** The agent's own MQTT server. It is no broker: it keeps no sessions, and nothing passes from tester to tester. */
final class MqttEndpointServer implements MqttSide {
    static final int PACKET_BYTES = Limits.MESSAGE_BYTES + 1024;

    private static final Logger LOG = LoggerFactory.getLogger(MqttEndpointServer.class);
    private static final int LONGEST_CLIENT_ID = 65_535;
    private static final int CONNECTIONS_OF_ONE_TESTER = 64;
    private static final int MOST_NOT_SIGNED_IN = 500;
    private static final long REVIEW_PERIOD_MS = 1_000;
    private static final long WAIT_S = 10;

    private final Gate gate;
    private final Vertx vertx;

    /** Many addresses together could fill the log with wrong passwords. The metric counts them all. */
    private final Bucket logLines = Bucket.builder()
            .addLimit(limit -> limit.capacity(100).refillGreedy(1, Duration.ofSeconds(10)))
            .withNanosecondPrecision()
            .build();

    /** By tester, then by client id: one tester cannot push another off by taking its client id. */
    private final Map<String, Map<String, TesterSession>> sessions = new ConcurrentHashMap<>();

    private final SignInThrottle throttle = new SignInThrottle();
    private final Logins logins;
    private final Intake intake;
    private final EdgeMeters meters;
    private int port;
    private OptionalInt tlsPort = OptionalInt.empty();

    private MqttEndpointServer(Logins logins, Intake intake, EdgeMeters meters) {
        this.logins = logins;
        this.intake = intake;
        this.meters = meters;
        gate = new Gate(MOST_NOT_SIGNED_IN, meters);
        vertx = GatedVertx.create(gate);
        // The library throws for each packet that follows a disconnection, so a flood would fill the log.
        vertx.exceptionHandler(failure -> LOG.atLevel(
                        String.valueOf(failure.getMessage()).contains("not connected client")
                                ? Level.DEBUG
                                : Level.ERROR)
                .setCause(failure)
                .log("The MQTT endpoint failed"));
    }

    static MqttEndpointServer listen(EdgeSettings.Listen settings, Logins logins, Intake intake, EdgeMeters meters)
            throws IOException {
        MqttEndpointServer endpoint = new MqttEndpointServer(logins, intake, meters);
        endpoint.port = endpoint.open(settings.host(), settings.port(), new MqttServerOptions())
                .actualPort();
        EdgeSettings.Tls tls = settings.tls();
        if (tls != null) {
            MqttCertificate certificate = new MqttCertificate(tls.keys(), meters);
            MqttServer server = endpoint.open(
                    tls.host(),
                    tls.port(),
                    new MqttServerOptions().setSsl(true).setKeyCertOptions(certificate.options()));
            certificate.keepRenewed(server, endpoint.vertx);
            endpoint.tlsPort = OptionalInt.of(server.actualPort());
        }
        endpoint.vertx.setPeriodic(
                REVIEW_PERIOD_MS, timer -> endpoint.allSessions().forEach(TesterSession::review));
        meters.gauge("connections", () -> endpoint.allSessions().count());
        meters.gauge("connections.not.signed.in", endpoint.gate::waiting);
        return endpoint;
    }

    private MqttServer open(String host, int wantedPort, MqttServerOptions options) throws IOException {
        try {
            return MqttServer.create(
                            vertx, options.setMaxMessageSize(PACKET_BYTES).setMaxClientIdLength(LONGEST_CLIENT_ID))
                    .exceptionHandler(e -> LOG.debug("A connection failed before it signed in", e))
                    .endpointHandler(this::onConnect)
                    .listen(wantedPort, host)
                    .toCompletionStage()
                    .toCompletableFuture()
                    .get(WAIT_S, TimeUnit.SECONDS);
        } catch (ExecutionException | TimeoutException | InterruptedException e) {
            close();
            throw new IOException(
                    "Cannot listen for MQTT on " + host + ":" + wantedPort + ": "
                            + requireNonNullElse(e.getCause(), e).getMessage(),
                    e);
        }
    }

    int port() {
        return port;
    }

    OptionalInt tlsPort() {
        return tlsPort;
    }

    private Stream<TesterSession> allSessions() {
        return sessions.values().stream().flatMap(ofTester -> ofTester.values().stream());
    }

    private void onConnect(MqttEndpoint endpoint) {
        Optional<MqttAuth> auth = Optional.ofNullable(endpoint.auth());
        String tester = auth.map(MqttAuth::getUsername).orElse("");
        String hash = Secret.hash(auth.map(MqttAuth::getPassword).orElse(""));
        String address = endpoint.remoteAddress().hostAddress();
        if (!throttle.allows(address, tester)) {
            meters.refused(EdgeMeters.Refusal.THROTTLED_LOGIN);
            reject(
                    endpoint,
                    MqttConnectReturnCode.CONNECTION_REFUSED_CONNECTION_RATE_EXCEEDED,
                    MqttConnectReturnCode.CONNECTION_REFUSED_SERVER_UNAVAILABLE);
        } else if (logins.accepts(tester, hash)) {
            admit(endpoint, tester, hash);
        } else {
            throttle.countWrong(address, tester);
            decideAfterRefresh(endpoint, address, tester, hash);
        }
    }

    /** Asks the service before it says no, so that a tester added a moment ago gets in. */
    @SuppressWarnings("FutureReturnValueIgnored") // It always completes normally.
    private void decideAfterRefresh(MqttEndpoint endpoint, String address, String tester, String hash) {
        Context context = vertx.getOrCreateContext();
        // A connection that closes meanwhile has left the gate's count, so what it sent must be let go at once.
        AtomicReference<@Nullable Runnable> decision =
                new AtomicReference<>(() -> decide(endpoint, address, tester, hash));
        endpoint.closeHandler(unused -> decision.set(null));
        logins.refreshSoon()
                .thenRun(() -> context.runOnContext(
                        unused -> Optional.ofNullable(decision.get()).ifPresent(Runnable::run)));
    }

    private void decide(MqttEndpoint endpoint, String address, String tester, String hash) {
        if (logins.accepts(tester, hash)) {
            throttle.pardon(address, tester);
            admit(endpoint, tester, hash);
            return;
        }
        if (logLines.tryConsume(1)) {
            // Not the name: it may be a password in the wrong field.
            LOG.info("Refused a sign-in from {}: unknown or revoked tester, or wrong password", address);
        }
        meters.refused(EdgeMeters.Refusal.BAD_LOGIN);
        reject(
                endpoint,
                MqttConnectReturnCode.CONNECTION_REFUSED_BAD_USERNAME_OR_PASSWORD,
                MqttConnectReturnCode.CONNECTION_REFUSED_BAD_USER_NAME_OR_PASSWORD);
    }

    private void admit(MqttEndpoint endpoint, String tester, String hash) {
        gate.signedIn(endpoint.remoteAddress(), endpoint.localAddress());
        String clientId = endpoint.clientIdentifier();
        Map<String, TesterSession> ofTester = sessions.computeIfAbsent(tester, key -> new ConcurrentHashMap<>());
        TesterSession session = new TesterSession(
                tester,
                endpoint,
                vertx.getOrCreateContext(),
                intake,
                meters,
                () -> logins.accepts(tester, hash),
                topic -> logins.isTopicOfFeed(tester, topic));
        Optional.ofNullable(ofTester.put(clientId, session)).ifPresent(TesterSession::closeWithoutWill);
        // The oldest goes rather than the newest, since it may be one that died unnoticed.
        if (ofTester.size() > CONNECTIONS_OF_ONE_TESTER) {
            TesterSession oldest =
                    Collections.min(ofTester.values(), Comparator.comparingLong(TesterSession::openedNanos));
            ofTester.values().remove(oldest);
            oldest.closeWithoutWill();
        }
        session.accept(() -> ofTester.remove(clientId, session));
    }

    private static void reject(MqttEndpoint endpoint, MqttConnectReturnCode inMqtt5, MqttConnectReturnCode inMqtt3) {
        endpoint.reject(endpoint.protocolVersion() == TesterSession.MQTT_5 ? inMqtt5 : inMqtt3);
    }

    @Override
    public void publish(String tester, Topic topic, byte[] payload) {
        sessions.getOrDefault(tester, Map.of()).values().forEach(session -> session.send(topic, payload));
    }

    @Override
    public boolean isOpen() {
        return true;
    }

    @Override
    public void close() {
        try {
            vertx.close().await(WAIT_S, TimeUnit.SECONDS);
        } catch (TimeoutException e) {
            LOG.warn("The MQTT endpoint did not close in {} s", WAIT_S);
        }
    }
}
