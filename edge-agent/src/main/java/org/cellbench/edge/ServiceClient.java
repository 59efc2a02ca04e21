package org.cellbench.edge;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLHandshakeException;
import org.cellbench.protocol.Uplink;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** The edge agent's calls to the service. Each has a deadline, since a dead link may swallow traffic in silence. */
final class ServiceClient {
    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(5);
    private static final Duration SHORT_CALL = Duration.ofSeconds(5);
    private static final Duration BATCH_CALL = Duration.ofSeconds(10);
    private static final Duration IMAGE_CALL = Duration.ofMinutes(3);
    /** A batch gets a second more for each of these, which a poor mobile link can still carry. */
    private static final int SLOWEST_BYTES_PER_S = 8 << 10;

    private static final Pattern WHOLE_NUMBER = Pattern.compile("\\d{1,9}");
    private static final JsonMapper JSON = JsonMapper.shared();

    private final HttpClient http;
    private final String baseUrl;
    private final String token;
    private final UplinkPace pace;

    ServiceClient(URI service, String token, @Nullable SSLContext trust, UplinkPace pace) {
        this.pace = pace;
        HttpClient.Builder client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(CONNECT_TIMEOUT);
        this.http = (trust == null ? client : client.sslContext(trust)).build();
        this.baseUrl = service.toString().replaceFirst("/+$", "");
        this.token = token;
    }

    /** The service has turned a request away for now, and has said when to come back. */
    static final class BusyException extends IOException {
        private static final long serialVersionUID = 1L;

        final long retryAfterS;

        BusyException(String service, long retryAfterS) {
            super(service + " is busy");
            this.retryAfterS = retryAfterS;
        }
    }

    /** Begins to send the batch. The answer is an {@link Uplink.Receipt}. */
    Call begin(OutgoingBatch batch) {
        return new Call(
                postJson(Uplink.BATCHES, batch.body()),
                BATCH_CALL.plusSeconds(batch.payloadBytes() / SLOWEST_BYTES_PER_S));
    }

    void send(Uplink.Heartbeat heartbeat) throws IOException, InterruptedException {
        try (Call call = new Call(post(Uplink.HEARTBEAT, heartbeat), SHORT_CALL)) {
            call.body();
        }
    }

    Uplink.Orders awaitCommands(Uplink.CommandPoll poll) throws IOException, InterruptedException {
        try (Call call = new Call(post(Uplink.COMMANDS, poll), Uplink.COMMAND_WAIT.plus(SHORT_CALL))) {
            return call.answer(Uplink.Orders.class);
        }
    }

    Uplink.Credentials credentials() throws IOException, InterruptedException {
        try (Call call = new Call(request(Uplink.CREDENTIALS), SHORT_CALL)) {
            return call.answer(Uplink.Credentials.class);
        }
    }

    Uplink.Updates updates() throws IOException, InterruptedException {
        try (Call call = new Call(request(Uplink.UPDATES), SHORT_CALL)) {
            return call.answer(Uplink.Updates.class);
        }
    }

    byte[] image(String sha256) throws IOException, InterruptedException {
        try (Call call = new Call(request(Uplink.IMAGES + sha256), IMAGE_CALL)) {
            return call.body();
        }
    }

    private HttpRequest.Builder request(String route) {
        return HttpRequest.newBuilder(URI.create(baseUrl + route)).header("Authorization", "Bearer " + token);
    }

    private HttpRequest.Builder post(String route, Object body) {
        return postJson(route, HttpRequest.BodyPublishers.ofByteArray(JSON.writeValueAsBytes(body)));
    }

    private HttpRequest.Builder postJson(String route, HttpRequest.BodyPublisher json) {
        return request(route).header("Content-Type", "application/json").POST(json);
    }

    private static Optional<Long> numberIn(HttpResponse<?> response, String header) {
        return response.headers()
                .firstValue(header)
                .filter(WHOLE_NUMBER.asMatchPredicate())
                .map(Long::valueOf);
    }

    /** A request that is under way. The client's own timeout ends with the headers, so the whole exchange is timed here. */
    final class Call implements AutoCloseable {
        private final CompletableFuture<HttpResponse<byte[]>> exchange;
        private final Duration deadline;

        private Call(HttpRequest.Builder request, Duration deadline) {
            this.exchange = http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray());
            this.deadline = deadline;
        }

        <T> T answer(Class<T> type) throws IOException, InterruptedException {
            return JSON.readValue(body(), type);
        }

        private byte[] body() throws IOException, InterruptedException {
            try {
                HttpResponse<byte[]> response = exchange.get(deadline.toMillis(), TimeUnit.MILLISECONDS);
                int status = response.statusCode();
                if (status == 401 || status == 403) {
                    throw new IOException(baseUrl + " does not accept this edge agent's token");
                } else if (status == 429) {
                    throw new BusyException(
                            baseUrl, numberIn(response, "Retry-After").orElse(1L));
                } else if (status / 100 != 2) {
                    throw new IOException(baseUrl + " answered " + status);
                }
                numberIn(response, Uplink.GATHER_HEADER).ifPresent(pace::heardGatherMs);
                return response.body();
            } catch (ExecutionException e) {
                throw new IOException(
                        e.getCause() instanceof SSLHandshakeException tls
                                ? "TLS with " + baseUrl
                                        + " failed; check its certificate, the names in that, and --ca ("
                                        + tls.getMessage() + ")"
                                : "cannot reach " + baseUrl + " (" + e.getCause() + ")",
                        e);
            } catch (TimeoutException e) {
                throw new IOException(baseUrl + " did not answer in " + deadline.toSeconds() + " s", e);
            }
        }

        @Override
        public void close() {
            exchange.cancel(true);
        }
    }
}
