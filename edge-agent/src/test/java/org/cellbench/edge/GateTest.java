package org.cellbench.edge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.cellbench.protocol.Secret;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The flood itself is in the system tests, where the edge agent has a small heap. */
class GateTest {
    private static final int CROWD = 2_000;
    private static final byte[] ACCEPTED = {0x20, 2, 0, 0};
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final List<Socket> sockets = new ArrayList<>();
    private ScriptedService service;
    private EdgeAgent edge;

    @BeforeEach
    void start(@TempDir Path folder) throws Exception {
        service = new ScriptedService();
        for (int i = 0; i < CROWD; i++) {
            service.passwordHashes.put("bay-" + i, Secret.hash("secret"));
        }
        edge = EdgeAgent.start(new EdgeSettings(
                folder,
                service.uri(),
                ScriptedService.TOKEN,
                new EdgeSettings.Listen("127.0.0.1", 0),
                List.of(),
                null,
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0)));
        // Once one tester is in, the edge agent has all the logins.
        await().atMost(PATIENCE)
                .ignoreExceptions()
                .untilAsserted(() -> new TestTester(edge.mqttPort().orElseThrow(), "bay-0", "secret").close());
    }

    @AfterEach
    void stop() throws IOException {
        for (Socket each : sockets) {
            each.close();
        }
        edge.close();
        service.close();
    }

    private Socket open(int port) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
        socket.setSoTimeout((int) PATIENCE.toMillis());
        sockets.add(socket);
        return socket;
    }

    private String askMetricsPort(String requests) throws IOException {
        Socket socket = open(edge.metricsPort().orElseThrow());
        socket.getOutputStream().write(requests.getBytes(UTF_8));
        return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }

    private String metrics() throws IOException {
        return askMetricsPort("GET /metrics HTTP/1.1\r\nHost: localhost\r\n\r\n");
    }

    private static byte[] connectPacket(String clientId, String tester) throws IOException {
        var body = new ByteArrayOutputStream();
        var fields = new DataOutputStream(body);
        fields.writeUTF("MQTT");
        fields.write(new byte[] {4, (byte) 0xc2, 0, 0});
        fields.writeUTF(clientId);
        fields.writeUTF(tester);
        fields.writeUTF("secret");
        var packet = new ByteArrayOutputStream();
        packet.write(0x10);
        for (int left = body.size(); left > 0; left >>= 7) {
            packet.write((left & 0x7f) | (left > 0x7f ? 0x80 : 0));
        }
        body.writeTo(packet);
        return packet.toByteArray();
    }

    @Test
    void aCrowdFromOneAddressThatConnectsBeforeAnyOfItSignsInAllGetsIn() throws IOException {
        List<Socket> crowd = new ArrayList<>();
        while (crowd.size() < CROWD) {
            crowd.add(open(edge.mqttPort().orElseThrow()));
        }
        for (int i = 0; i < CROWD; i++) {
            crowd.get(i).getOutputStream().write(connectPacket("c", "bay-" + i));
        }

        for (Socket each : crowd) {
            assertThat(each.getInputStream().readNBytes(4)).isEqualTo(ACCEPTED);
        }
        assertThat(metrics()).contains("cellbench_edge_connections_not_signed_in 0.0", "reason=\"crowded\"} 0.0");
    }

    @Test
    void aConnectThatTricklesIsClosedButTheLongestClientIdGetsInAndStays() throws IOException {
        byte[] packet = connectPacket("c".repeat(65_535), "bay-1");
        Socket prompt = open(edge.mqttPort().orElseThrow());
        prompt.getOutputStream().write(packet);
        assertThat(prompt.getInputStream().readNBytes(4)).isEqualTo(ACCEPTED);
        Socket slow = open(edge.mqttPort().orElseThrow());
        slow.getOutputStream().write(packet, 0, 100);

        await().atMost(PATIENCE).until(() -> {
            try {
                slow.getOutputStream().write('c');
                return false;
            } catch (IOException closed) {
                return true;
            }
        });

        assertThat(metrics()).contains("reason=\"no_login\"} 1.0");
        prompt.getOutputStream().write(new byte[] {(byte) 0xc0, 0});
        assertThat(prompt.getInputStream().readNBytes(2))
                .as("the answer to a ping")
                .containsExactly(0xd0, 0);
    }

    @Test
    void theMetricsPortAnswersAConnectionOnce() throws IOException {
        assertThat(askMetricsPort("GET /health/liveness HTTP/1.1\r\nHost: localhost\r\n\r\n".repeat(10)))
                .containsOnlyOnce("\"UP\"");
    }
}
