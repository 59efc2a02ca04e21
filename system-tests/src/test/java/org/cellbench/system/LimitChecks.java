package org.cellbench.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpResponse;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.cellbench.protocol.Limits;
import org.cellbench.protocol.Topic;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.MqttLogin;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Each goes past a limit with more than the heap could hold. */
abstract class LimitChecks {
    private final RunningInstallation here;

    LimitChecks(RunningInstallation here) {
        this.here = here;
    }

    @AfterEach
    void itIsStillWell() throws IOException {
        assertThat(new Session(here.api().url())
                        .get("/actuator/health/readiness")
                        .statusCode())
                .isEqualTo(200);
        assertThat(new Session(here.edgeMetricsUrl()).get("/health/readiness").statusCode())
                .isEqualTo(200);
        assertThat(here.up().errors()).doesNotContain("OutOfMemory");
    }

    /** Sends the head and only the beginning of a body, so any answer has come without the rest. */
    private String answerTo(String request, String headers, String beginning) throws IOException {
        try (Socket socket = new Socket(
                InetAddress.getLoopbackAddress(), URI.create(here.api().url()).getPort())) {
            socket.setSoTimeout((int) Api.TIMEOUT.toMillis());
            socket.getOutputStream()
                    .write((request + " HTTP/1.1\r\nHost: localhost\r\n" + headers.replace("\n", "\r\n") + "\r\n\r\n"
                                    + beginning)
                            .getBytes(UTF_8));
            StringBuilder answer = new StringBuilder();
            byte[] buffer = new byte[1 << 16];
            for (int count = 0; count >= 0 && !answer.toString().matches("(?s).*(\\}|</html>).*"); ) {
                count = socket.getInputStream().read(buffer);
                answer.append(new String(buffer, 0, Math.max(0, count), UTF_8));
            }
            return answer.toString();
        }
    }

    @Test
    void aBodyThatIsTooLargeOrNotWantedIsRefusedBeforeItHasCome() throws IOException {
        String token = "Authorization: Bearer " + here.api().token() + "\n";
        String form = "Content-Type: multipart/form-data; boundary=b\nContent-Length: ";

        assertThat(answerTo("POST /api/v1/imports/logs", token + "Content-Length: 300000000", ""))
                .contains(" 413", "256 MB");
        assertThat(answerTo("POST /api/v1/batteries", token + "Content-Length: 250000000", ""))
                .contains(" 413", "2 MB");
        assertThat(answerTo("POST /api/v1/imports/logs", form + 250_000_000, ""))
                .contains(" 401");
        assertThat(answerTo(
                        "POST /api/v1/imports/logs",
                        token.replace(
                                        here.api().token(),
                                        TestUser.of(here.api(), "viewer").api().token())
                                + form
                                + 250_000_000,
                        ""))
                .contains(" 403");
        assertThat(answerTo("POST /import", form + 250_000_000, "")).contains(" 403");
        assertThat(answerTo("POST /login", form + 1_000_000, "")).contains(" 415");
        assertThat(answerTo(
                        "PUT /api/v1/thresholds",
                        "Content-Type: application/x-www-form-urlencoded\nTransfer-Encoding: chunked",
                        "7fffffff\r\na="))
                .contains(" 401");
        assertThat(answerTo(
                        "POST /api/v1/batteries",
                        token + "Content-Type: application/json\nTransfer-Encoding: chunked",
                        "7fffffff\r\n{" + " ".repeat(2_200_000)))
                .contains(" 413", "2 MB");
    }

    @Test
    void jsonBatchesAndPagesPastTheirLimitsAreRefusedWithThem() {
        Api api = here.api();
        Workshop shop = new Workshop(api, "limits");

        assertThat(api.post("/batteries", "{'x':" + "[".repeat(500_000)).problem(413))
                .contains("16 deep");
        assertThat(api.post("/banks", "{'tags':[" + "'',".repeat(500_000) + "'']}")
                        .problem(413))
                .contains("100000 tokens");
        assertThat(api.get("/runs?limit=1001").problem(400)).contains("1 to 1000");
        assertThat(shop.sendAs(shop.tester, Collections.nCopies(2_001, "{}")).problem(400))
                .contains("at most 2000");
        assertThat(shop.edge
                        .post("/edge/batches", "{'messages':[{'tester':'t','receivedUnixMs':1,'payload':'%'}]}")
                        .problem(400))
                .contains("Base64");
    }

    private static String samples(Workshop shop, int seq, int count) {
        List<Integer> zeros = Collections.nCopies(count, 0);
        return shop.message(
                seq,
                "1",
                "'type':'samples','t_ms':%s,'mv':%s,'ma':%2$s"
                        .formatted(
                                IntStream.range(seq * count, (seq + 1) * count)
                                        .boxed()
                                        .toList(),
                                zeros));
    }

    @Test
    void samplesPastAMessagesOrARunsLimitAreSetAside() {
        Workshop shop = new Workshop(here.api(), "long");
        shop.send(shop.start(1, "1", "monitor", ""), samples(shop, 2, Limits.SAMPLES_PER_MESSAGE + 1));
        int whole = Limits.SAMPLES_PER_RUN / Limits.SAMPLES_PER_MESSAGE;
        for (int first = 3; first < whole + 3; first += 10) {
            shop.send(IntStream.range(first, first + 10)
                    .mapToObj(seq -> samples(shop, seq, Limits.SAMPLES_PER_MESSAGE))
                    .toList());
        }
        shop.send(samples(shop, whole + 3, 1), shop.message(whole + 4, "1", "'type':'end','outcome':'completed'"));

        assertThat(shop.reasonsSetAside())
                .containsExactly("run 1 would pass 2000000 samples", "t_ms has 5001 values; the limit is 5000");
        await().atMost(Api.TIMEOUT)
                .until(() ->
                        here.api().onlyRun(shop.tag).path("state").asString().equals("complete"));
        assertThat(here.api().onlyRun(shop.tag).path("sampleCount").asInt()).isEqualTo(Limits.SAMPLES_PER_RUN);
    }

    @Test
    void aFloodingTesterIsCutOffAndAnotherGetsItsVerdictMeanwhile() throws Exception {
        MqttLogin noisy = here.addTester("noisy");
        MqttLogin quiet = here.addTester("quiet");
        here.api().register("QUIET", "workshop");
        AtomicBoolean done = new AtomicBoolean();
        Thread flood = new Thread(() -> flood(noisy, done));
        flood.start();
        try (Publisher tester = new Publisher(quiet)) {
            here.awaitRefusal("too_fast");
            tester.send(RunningInstallation.loadTestOf("QUIET", 1));

            here.api().awaitVerdict("QUIET", "GOOD");
            assertThat(here.edgeMetrics().value("cellbench_edge_backlog_messages")
                            + here.edgeMetrics().value("cellbench_edge_waiting_bytes"))
                    .as("the flood is still waiting")
                    .isPositive();
            assertThat(tester.client.isConnected()).isTrue();
            assertThat(here.up().errors())
                    .contains("Disconnected noisy: it sends more than")
                    .doesNotContain("Disconnected quiet");

            tester.publish(Topic.UP, "x".repeat(Limits.MESSAGE_BYTES * 4));
            here.awaitRefusal("too_large");
        } finally {
            done.set(true);
            flood.join();
        }
        // Many small ones at once, which the edge agent has read by the time that it cuts their sender off.
        try (Publisher stray = new Publisher(quiet)) {
            assertThatThrownBy(() -> {
                        for (int i = 0; i < 200; i++) {
                            stray.client.publish("elsewhere", new byte[1], 0, false);
                        }
                        stray.send(List.of("{}"));
                    })
                    .isInstanceOf(MqttException.class);
        }
        assertThat(here.up().errors()).doesNotContain("Exception");
        await().atMost(Api.TIMEOUT)
                .until(() -> here.edgeMetrics().value("cellbench_edge_backlog_messages")
                                + here.edgeMetrics().value("cellbench_edge_waiting_bytes")
                        == 0);
    }

    /** It comes back whenever it is cut off, for a bounded number of times. */
    private static void flood(MqttLogin login, AtomicBoolean done) {
        String junk = "x".repeat(250_000);
        for (int round = 0; round < 200 && !done.get(); round++) {
            try (Publisher tester = new Publisher(login)) {
                tester.send(Collections.nCopies(250, junk));
            } catch (MqttException cutOff) {
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200));
            }
        }
    }

    /** With no limits, the half-sent CONNECTs and the half-sent requests would each need more than the whole heap. */
    @Test
    void floodsThatNeverSignInKeepNoTesterNoUserAndNoStopOut() throws Exception {
        MqttLogin login = here.addTester("flooded");
        here.api().register("FLOODED", "workshop");
        TestUser user = TestUser.of(here.api(), "technician");
        int http = URI.create(here.api().url()).getPort();
        String stop = "POST /bench/flooded/stop HTTP/1.1\r\nHost: localhost\r\n";
        // This is the head of a CONNECT of 256 KiB.
        byte[] halfConnect = Arrays.copyOf(
                new byte[] {
                    0x10,
                    (byte) 0x80,
                    (byte) 0x80,
                    0x10,
                    0,
                    4,
                    'M',
                    'Q',
                    'T',
                    'T',
                    5,
                    2,
                    0,
                    0,
                    (byte) 0xf0,
                    (byte) 0xff,
                    0x0f
                },
                250_000);
        int logged = here.up().errors().length();

        try (Flood flood = new Flood()) {
            flood.open(login.port(), 800, halfConnect);
            flood.open(login.port(), 700, new byte[0]);
            flood.open(here.access().at("/mqtt/tlsPort").asInt(), 700, new byte[] {0x16, 3, 3, 0x3f, 0});
            flood.open(URI.create(here.edgeMetricsUrl()).getPort(), 200, "GET /metrics HTTP/1.1\r\n".getBytes(UTF_8));
            flood.open(URI.create(here.access().path("tlsUrl").asString()).getPort(), 400, new byte[0]);
            flood.open(
                    http,
                    450,
                    (stop + "Content-Type: application/x-www-form-urlencoded\r\nContent-Length: 9\r\n\r\n")
                            .getBytes(UTF_8));
            flood.open(http, 2_500, stop.getBytes(UTF_8));

            try (Publisher tester = new Publisher(login)) {

                tester.send(RunningInstallation.loadTestOf("FLOODED", 1));
                Session session = new Session(here.api().url());
                assertThat(session.signIn(user.name(), user.password())).isEqualTo("/");
                here.api().awaitVerdict("FLOODED", "GOOD");
                tester.publish(
                        Topic.STATUS,
                        "{\"boot\":\"b\",\"uptime_ms\":9000,\"channels\":[{\"channel\":0,\"phase\":\"load\",\"run\":{\"name\":\"1\"}}]}");
                await().atMost(Api.TIMEOUT)
                        .until(() -> here.api()
                                .get("/testers/flooded")
                                .json()
                                .path("online")
                                .asBoolean());
                session.post("/bench/flooded/stop", Map.of());
                await().atMost(Api.TIMEOUT)
                        .until(() -> tester.commands.toString().contains("\"stop\""));
            }

            // The edge agent's two ports share 500 places, and each takes up to 16 connections at a time.
            assertThat(here.edgeMetrics().value("cellbench_edge_connections_not_signed_in"))
                    .isLessThanOrEqualTo(532);
            assertThat(here.edgeMetrics().value("cellbench_edge_refusals_total{reason=\"crowded"))
                    .isGreaterThan(800);
            assertThat(here.serviceMetrics().value("cellbench_connections_not_signed_in"))
                    .isLessThanOrEqualTo(500);
            assertThat(here.serviceMetrics().value("cellbench_refusals_total{reason=\"crowded"))
                    .isGreaterThan(2_000);
            assertThat(here.serviceMetrics().value("cellbench_refusals_total{reason=\"stalled"))
                    .isGreaterThan(400);
        }
        await().atMost(Api.TIMEOUT)
                .until(() -> here.edgeMetrics().value("cellbench_edge_connections_not_signed_in")
                                + here.serviceMetrics().value("cellbench_connections_not_signed_in")
                        < 20);
        assertThat(here.up().errors().substring(logged))
                .as("what the floods have logged")
                .isEmpty();
    }

    /** None of the streams is ever read. */
    @Test
    void stalledBrowsersHoldUpNoOtherAndOneUserGetsOnlySoManyStreams() throws Exception {
        Workshop shop = new Workshop(here.api(), "watched");
        String path = "/live/testers/" + shop.tester;
        Session greedy = TestUser.of(here.api(), "viewer").session();
        List<HttpResponse<InputStream>> streams =
                IntStream.range(0, 51).mapToObj(i -> greedy.open(path)).toList();
        assertThat(streams.subList(0, 50)).allMatch(stream -> stream.statusCode() == 200);
        assertThat(streams.get(50).statusCode()).isEqualTo(429);
        assertThat(new String(streams.get(50).body().readAllBytes(), UTF_8)).contains("at most 50 for one user");

        try (var other = new BufferedReader(new InputStreamReader(
                TestUser.of(here.api(), "viewer").session().open(path).body(), UTF_8))) {
            for (int news = 0; news < 20; news++) {
                shop.status(0, "{}");
                assertThat(other.readLine() + other.readLine()).isEqualTo("data: changed");
            }
        }
        for (HttpResponse<InputStream> stream : streams) {
            stream.body().close();
        }
        await().atMost(Api.TIMEOUT).until(() -> {
            shop.status(0, "{}");
            return here.serviceMetrics().value("cellbench_live_streams") == 0;
        });
    }
}
