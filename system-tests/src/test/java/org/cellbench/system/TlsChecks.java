package org.cellbench.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.URI;
import java.net.http.HttpClient;
import java.security.KeyStore;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.cellbench.protocol.Topic;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.MqttLogin;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.ssl.pem.PemContent;

/** The certificate is for localhost, so 127.0.0.1 is the same server under a wrong name. */
abstract class TlsChecks {
    private final RunningInstallation here;

    TlsChecks(RunningInstallation here) {
        this.here = here;
    }

    private String tlsUrl() {
        return here.access().path("tlsUrl").asString();
    }

    private SSLContext trust() throws Exception {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        store.setCertificateEntry(
                "own",
                PemContent.load(here.scratch().resolve("own.pem"))
                        .getCertificates()
                        .get(0));
        TrustManagerFactory managers = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        managers.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, managers.getTrustManagers(), null);
        return context;
    }

    @Test
    void pagesComeWithSecureCookiesAndAStrictPolicy() throws Exception {
        Session session = new Session(tlsUrl(), HttpClient.newBuilder().sslContext(trust()));

        var headers = session.get("/login").headers();

        assertThat(here.up().output()).contains(tlsUrl()).containsPattern("https://localhost:\\d+");
        assertThat(headers.firstValue("Set-Cookie").orElseThrow()).contains("Secure", "HttpOnly", "SameSite=Lax");
        assertThat(headers.firstValue("Content-Security-Policy").orElseThrow())
                .contains("default-src 'self'", "frame-ancestors 'none'")
                .doesNotContain("unsafe");
        assertThat(headers.firstValue("Strict-Transport-Security")).isPresent();
        assertThat(session.signIn("admin", here.access().path("password").asString()))
                .isEqualTo("/");
    }

    @Test
    void aTesterPublishesOverTls() throws Exception {
        MqttLogin login = here.addTester("over-tls");
        String publish =
                "mosquitto_pub -h localhost -p %s --cafile %%s -u over-tls -P %s -q 1 -t cellbench/v1/over-tls/status -m {}"
                        .formatted(here.access().at("/mqtt/tlsPort"), login.password());

        assertThat(new Program(
                                here.scratch(),
                                Map.of(),
                                List.of("sh", "-c", "! " + publish.formatted("other.pem") + " 2>&1"))
                        .succeeds())
                .contains("TLS error");
        new Program(here.scratch(), Map.of(), List.of("sh", "-c", publish.formatted("own.pem"))).succeeds();

        await().atMost(Api.TIMEOUT)
                .until(() -> here.api()
                        .get("/testers/over-tls")
                        .json()
                        .path("heardAt")
                        .isString());
    }

    /** As its broker, the far edge agent is given the built-in one's TLS port, which refuses it only after the handshake. */
    @ParameterizedTest
    @CsvSource({"localhost,own.pem,true", "localhost,other.pem,false", "127.0.0.1,own.pem,false"})
    void anEdgeAgentChecksTheCertificateAndTheNameOfItsServiceAndOfItsBroker(
            String host, String authority, boolean trusted) throws Exception {
        Workshop shop = new Workshop(here.api(), (host + "-" + authority).replace('.', '-'));
        here.secrets().add(shop.edge.token());
        Map<String, String> secrets =
                Map.of("CELLBENCH_EDGE_TOKEN", shop.edge.token(), "CELLBENCH_BROKER_PASSWORD", "secret of the broker");

        try (Program edge = Program.cellbench(
                        here.scratch(),
                        secrets,
                        "edge",
                        "--data",
                        shop.site,
                        "--service",
                        tlsUrl().replace("localhost", host),
                        "--ca",
                        authority,
                        "--broker",
                        "ssl://" + host + ":" + here.access().at("/mqtt/tlsPort"),
                        "--broker-user",
                        "far-edge")
                .awaitReady()) {
            BooleanSupplier heard = () -> here.api().items("/edges").stream()
                    .anyMatch(each -> each.path("id").asLong() == shop.edgeId
                            && each.path("heardAt").isString());
            await().atMost(Api.TIMEOUT).untilAsserted(() -> {
                assertThat(edge.errors())
                        .contains(
                                trusted
                                        ? List.of("Bad user name or password")
                                        : List.of("heartbeat: TLS with https://" + host, "TLS failed"));
                assertThat(heard.getAsBoolean()).isEqualTo(trusted);
            });
            assertThat(edge.errors() + edge.output()).doesNotContain(secrets.values());
        }
    }

    private SSLSocket connect(int port) throws Exception {
        SSLSocket socket = (SSLSocket) trust().getSocketFactory().createSocket("localhost", port);
        socket.startHandshake();
        return socket;
    }

    /** The certificate is replaced first and the key later, each by a link, as certbot does. */
    @Test
    void aRenewedCertificateIsTakenUpOnBothPortsAndOpenConnectionsStay() throws Exception {
        MqttLogin login = here.addTester("renewed");
        int httpsPort = URI.create(tlsUrl()).getPort();
        int mqttPort = here.access().at("/mqtt/tlsPort").asInt();
        MqttConnectOptions options = new MqttConnectOptions();
        options.setUserName("renewed");
        options.setPassword(login.password().toCharArray());
        options.setSocketFactory(trust().getSocketFactory());
        MqttClient tester = new MqttClient("ssl://localhost:" + mqttPort, "renewed", new MemoryPersistence());
        tester.connect(options);
        Session withOldTrust = new Session(tlsUrl(), HttpClient.newBuilder().sslContext(trust()));

        try (SSLSocket browser = connect(httpsPort)) {
            new Program(
                            here.scratch(),
                            Map.of(),
                            List.of(
                                    "sh",
                                    "-ec",
                                    "openssl req -x509 -newkey rsa:2048 -noenc -days 30 -subj /CN=localhost -addext subjectAltName=DNS:localhost"
                                            + " -keyout next.key -out next.pem; ln -sf next.pem own.pem"))
                    .succeeds();
            await().atMost(Api.TIMEOUT)
                    .until(() -> here.up().errors().contains("Keeping the old certificate: the key in"));
            withOldTrust.page("/login");

            Program.of(here.scratch(), "ln", "-sf", "next.key", "own.key").succeeds();
            for (int port : List.of(httpsPort, mqttPort)) {
                await().atMost(Api.TIMEOUT)
                        .ignoreExceptions()
                        .untilAsserted(() -> connect(port).close());
            }

            browser.getOutputStream().write("GET /login HTTP/1.0\r\n\r\n".getBytes(UTF_8));
            assertThat(new String(browser.getInputStream().readNBytes(12), UTF_8))
                    .endsWith("200");
            tester.publish(Topic.STATUS.of("renewed"), "{}".getBytes(UTF_8), 1, false);
        } finally {
            tester.disconnect();
            tester.close();
        }
        long expiryUnixS = PemContent.load(here.scratch().resolve("next.pem"))
                .getCertificates()
                .get(0)
                .getNotAfter()
                .toInstant()
                .getEpochSecond();
        await().atMost(Api.TIMEOUT)
                .untilAsserted(() -> assertThat(List.of(
                                here.serviceMetrics().value("cellbench_certificate_expiry_timestamp_seconds"),
                                here.edgeMetrics().value("cellbench_edge_certificate_expiry_timestamp_seconds")))
                        .containsOnly((double) expiryUnixS));
    }

    @Test
    void aKeyOfAnotherCertificateIsRefusedAtOnce() throws Exception {
        assertThat(Program.cellbench(here.scratch(), "serve", "--tls-cert", "own.pem", "--tls-key", "other.key")
                        .failsWithOneLine())
                .contains("other.key is not that of");
    }
}
