package org.cellbench.edge;

import static java.util.Objects.requireNonNullElse;

import io.netty.handler.codec.mqtt.MqttConnectReturnCode;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.mqtt.MqttAuth;
import io.vertx.mqtt.MqttEndpoint;
import io.vertx.mqtt.MqttServer;
import io.vertx.mqtt.MqttServerOptions;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.cellbench.protocol.Limits;
import org.cellbench.protocol.Topic;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The agent's own MQTT server. It is no broker: it keeps no sessions, and nothing passes from tester to tester. */
final class MqttEndpointServer implements MqttSide {
    private static final Logger LOG = LoggerFactory.getLogger(MqttEndpointServer.class);
    private static final int PACKET_HEADER_BYTES = 1024;
    private static final int LONGEST_CLIENT_ID = 65_535;
    private static final int CONNECT_TIMEOUT_S = 10;
    private static final long WAIT_S = 10;

    private final Vertx vertx = Vertx.vertx(new VertxOptions()
            .setEventLoopPoolSize(1)
            .setFileSystemOptions(
                    new FileSystemOptions().setFileCachingEnabled(false).setClassPathResolvingEnabled(false)));
    private final MqttServer server = MqttServer.create(
            vertx,
            new MqttServerOptions()
                    .setMaxMessageSize(Limits.MESSAGE_BYTES + PACKET_HEADER_BYTES)
                    .setMaxClientIdLength(LONGEST_CLIENT_ID)
                    .setTimeoutOnConnect(CONNECT_TIMEOUT_S));
    /** By tester, then by client id: one tester cannot push another off by taking its client id. */
    private final Map<String, Map<String, TesterSession>> sessions = new ConcurrentHashMap<>();

    private final TesterLogins logins;
    private final Intake intake;

    private MqttEndpointServer(TesterLogins logins, Intake intake) {
        this.logins = logins;
        this.intake = intake;
    }

    static MqttEndpointServer listen(EdgeSettings.Listen address, TesterLogins logins, Intake intake)
            throws IOException {
        MqttEndpointServer endpoint = new MqttEndpointServer(logins, intake);
        try {
            endpoint.server
                    .exceptionHandler(e -> LOG.debug("A connection failed before it signed in", e))
                    .endpointHandler(endpoint::onConnect)
                    .listen(address.port(), address.host())
                    .toCompletionStage()
                    .toCompletableFuture()
                    .get(WAIT_S, TimeUnit.SECONDS);
            return endpoint;
        } catch (ExecutionException | TimeoutException | InterruptedException e) {
            endpoint.close();
            throw new IOException(
                    "Cannot listen for MQTT on " + address.host() + ":" + address.port() + ": "
                            + requireNonNullElse(e.getCause(), e).getMessage(),
                    e);
        }
    }

    int port() {
        return server.actualPort();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A sign-in always completes normally.
    private void onConnect(MqttEndpoint endpoint) {
        MqttAuth auth = endpoint.auth();
        if (auth == null || auth.getUsername() == null || auth.getPassword() == null) {
            refuse(endpoint);
            return;
        }
        Context context = vertx.getOrCreateContext();
        AtomicBoolean gone = new AtomicBoolean();
        endpoint.closeHandler(unused -> gone.set(true));
        logins.signIn(auth.getUsername(), auth.getPassword())
                .thenAccept(accepted -> context.runOnContext(unused -> {
                    if (gone.get()) {
                        return;
                    }
                    if (accepted) {
                        admit(endpoint, context, auth);
                    } else {
                        refuse(endpoint);
                    }
                }));
    }

    private void admit(MqttEndpoint endpoint, Context context, MqttAuth auth) {
        String tester = auth.getUsername();
        String clientId = endpoint.clientIdentifier();
        Map<String, TesterSession> ofTester = sessions.computeIfAbsent(tester, key -> new ConcurrentHashMap<>());
        TesterSession session =
                new TesterSession(tester, endpoint, context, intake, () -> logins.accepts(tester, auth.getPassword()));
        TesterSession replaced = ofTester.put(clientId, session);
        if (replaced != null) {
            replaced.closeWithoutWill();
        }
        session.accept(() -> ofTester.remove(clientId, session));
    }

    private static void refuse(MqttEndpoint endpoint) {
        LOG.info("Refused a sign-in from {}: unknown tester or wrong password", endpoint.remoteAddress());
        endpoint.reject(
                endpoint.protocolVersion() == TesterSession.MQTT_5
                        ? MqttConnectReturnCode.CONNECTION_REFUSED_BAD_USERNAME_OR_PASSWORD
                        : MqttConnectReturnCode.CONNECTION_REFUSED_BAD_USER_NAME_OR_PASSWORD);
    }

    @Override
    public void publish(String tester, Topic topic, byte[] payload) {
        sessions.getOrDefault(tester, Map.of()).values().forEach(session -> session.send(topic, payload));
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
