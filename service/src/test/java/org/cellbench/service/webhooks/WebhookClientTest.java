package org.cellbench.service.webhooks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import javax.net.ssl.SSLContext;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Receiver;
import org.cellbench.service.webhooks.Attempt.DeliveryOutcome;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.pem.PemSslStoreBundle;
import org.springframework.boot.ssl.pem.PemSslStoreDetails;

/** Every request here is meant for this test's own receiver, on the loopback address. */
class WebhookClientTest {
    private final Receiver receiver;

    WebhookClientTest() throws IOException {
        receiver = new Receiver();
    }

    @AfterEach
    void stopReceiver() {
        receiver.close();
    }

    private static Attempt post(String url, Duration timeout, String... allowed) {
        try (WebhookClient client = new WebhookClient(
                new WebhookProperties(List.of(allowed), timeout).guard(), timeout, Clock.systemUTC())) {
            return client.post(url, WebhookSigning.newSecret(), "m", "{}".getBytes(UTF_8));
        }
    }

    private Attempt post() {
        return post(receiver.url(), Api.TIMEOUT, "127.0.0.1");
    }

    /** These are the values that the libraries of Standard Webhooks test themselves with. */
    @Test
    void theSignatureIsThatOfThePublishedExample() {
        assertThat(WebhookSigning.signature(
                        "whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw",
                        "msg_p5jXN8AQM9LWM0D4loKWxJek",
                        1_614_265_330,
                        "{\"test\": 2432232314}".getBytes(UTF_8)))
                .isEqualTo("v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=");
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "localhost", "[::ffff:127.0.0.1]"})
    void theLoopbackIsReachedOnlyWhereTheSettingAllowsIt(String host) {
        String url = receiver.url().replace("127.0.0.1", host);

        assertThat(post(url, Api.TIMEOUT).outcome()).isEqualTo(DeliveryOutcome.BLOCKED);
        assertThat(post(url, Api.TIMEOUT, "10.0.0.0/8").outcome()).isEqualTo(DeliveryOutcome.BLOCKED);
        assertThat(receiver.requests()).isEmpty();
        assertThat(post(url, Api.TIMEOUT, "127.0.0.1").outcome()).isEqualTo(DeliveryOutcome.DELIVERED);
    }

    @ParameterizedTest
    @ValueSource(ints = {301, 302, 303, 307, 308})
    void noRedirectIsFollowed(int status) {
        receiver.answer(exchange -> {
            exchange.getResponseHeaders().add("Location", receiver.url() + "/moved");
            exchange.sendResponseHeaders(status, -1);
        });

        assertThat(post())
                .extracting(Attempt::outcome, Attempt::status)
                .containsExactly(DeliveryOutcome.REDIRECTED, status);
        assertThat(receiver.requests()).extracting(Receiver.Request::path).containsExactly("/hook");
    }

    @Test
    void aBusyReceiverIsAskedOnceAndMayNameItsPause() {
        receiver.answer(exchange -> {
            exchange.getResponseHeaders().add("Retry-After", "120");
            exchange.sendResponseHeaders(503, -1);
        });

        assertThat(post())
                .extracting(Attempt::outcome, Attempt::askedPause)
                .containsExactly(DeliveryOutcome.REFUSED, Duration.ofMinutes(2));
        assertThat(receiver.requests()).hasSize(1);
    }

    @Test
    void aReceiverWhoseCertificateNobodyVouchesForIsSentNothing(@TempDir Path folder) throws Exception {
        String command =
                "openssl req -x509 -newkey rsa:2048 -noenc -subj /CN=localhost -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem";
        assertThat(new ProcessBuilder(command.split(" "))
                        .directory(folder.toFile())
                        .start()
                        .waitFor())
                .isZero();
        PemSslStoreDetails keys = PemSslStoreDetails.forCertificate(Files.readString(folder.resolve("cert.pem")))
                .withPrivateKey(Files.readString(folder.resolve("key.pem")));
        SSLContext tls = SslBundle.of(new PemSslStoreBundle(keys, keys)).createSslContext();

        try (Receiver secure = new Receiver(tls)) {
            assertThat(post(secure.url(), Api.TIMEOUT, "127.0.0.1").outcome()).isEqualTo(DeliveryOutcome.TLS_FAILED);
            assertThat(secure.requests()).isEmpty();

            // A client that trusts the certificate gets through, so the receiver is not at fault.
            HttpClient.newBuilder()
                    .sslContext(tls)
                    .build()
                    .send(
                            HttpRequest.newBuilder(URI.create(secure.url())).build(),
                            HttpResponse.BodyHandlers.discarding());
            assertThat(secure.requests()).hasSize(1);
        }
    }

    @Test
    void aSilentReceiverIsGivenUp() {
        receiver.answer(exchange -> new CountDownLatch(1).await());

        assertThat(post(receiver.url(), Duration.ofMillis(600), "127.0.0.1").outcome())
                .isEqualTo(DeliveryOutcome.TIMED_OUT);
    }

    /** Reading on would end only with the request's timeout, which is longer than this test's. */
    @Test
    @Timeout(60)
    void anEndlessAnswerIsCutOffAndItsStatusCounts() {
        receiver.answer(exchange -> {
            exchange.sendResponseHeaders(200, 0);
            while (true) {
                exchange.getResponseBody().write(new byte[4_096]);
            }
        });

        assertThat(post().outcome()).isEqualTo(DeliveryOutcome.DELIVERED);
    }

    @Test
    void anAnswerWithOversizedHeadersOrNoAnswerIsAFailure() {
        receiver.answer(exchange -> {
            exchange.getResponseHeaders().add("Filler", "x".repeat(20_000));
            exchange.sendResponseHeaders(200, -1);
        });
        assertThat(post().outcome()).isEqualTo(DeliveryOutcome.UNREACHABLE);

        receiver.answer(HttpExchange::close);
        assertThat(post().outcome()).isEqualTo(DeliveryOutcome.UNREACHABLE);
    }

    @ParameterizedTest
    @CsvSource({
        "1,0,0,5",
        "2,0,0,10",
        "10,0,0,2560",
        "11,0,0,3600",
        "100000,0,1,3240",
        "1,120,1,120",
        "1,999999999,0,3600"
    })
    void thePauseDoublesUpToAnHourUnlessTheReceiverAsksForMore(
            int failures, long askedS, double chance, long expectedS) {
        assertThat(new RetrySchedule(Duration.ofSeconds(5)).pauseAfter(failures, Duration.ofSeconds(askedS), chance))
                .hasSeconds(expectedS);
    }
}
