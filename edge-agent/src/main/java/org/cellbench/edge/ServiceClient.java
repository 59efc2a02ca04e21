package org.cellbench.edge;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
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
    /** A batch gets a second more for each of these, which a poor mobile link can still carry. */
    private static final int SLOWEST_BYTES_PER_S = 8 << 10;

    private static final JsonMapper JSON = JsonMapper.shared();

    private final HttpClient http;
    private final String baseUrl;
    private final String token;

    ServiceClient(URI service, String token, @Nullable SSLContext trust) {
        HttpClient.Builder client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(CONNECT_TIMEOUT);
        this.http = (trust == null ? client : client.sslContext(trust)).build();
        this.baseUrl = service.toString().replaceFirst("/+$", "");
        this.token = token;
    }

    Uplink.Receipt send(Uplink.Batch batch) throws IOException, InterruptedException {
        long bytes = batch.messages().stream()
                .mapToLong(each -> each.payload().length())
                .sum();
        return JSON.readValue(
                call(post(Uplink.BATCHES, batch), BATCH_CALL.plusSeconds(bytes / SLOWEST_BYTES_PER_S)),
                Uplink.Receipt.class);
    }

    void send(Uplink.Heartbeat heartbeat) throws IOException, InterruptedException {
        call(post(Uplink.HEARTBEAT, heartbeat), SHORT_CALL);
    }

    Uplink.Orders awaitCommands(Uplink.CommandPoll poll) throws IOException, InterruptedException {
        return JSON.readValue(
                call(post(Uplink.COMMANDS, poll), Uplink.COMMAND_WAIT.plus(SHORT_CALL)), Uplink.Orders.class);
    }

    Uplink.Credentials credentials() throws IOException, InterruptedException {
        return JSON.readValue(call(request(Uplink.CREDENTIALS), SHORT_CALL), Uplink.Credentials.class);
    }

    private HttpRequest.Builder request(String route) {
        return HttpRequest.newBuilder(URI.create(baseUrl + route)).header("Authorization", "Bearer " + token);
    }

    private HttpRequest.Builder post(String route, Object body) {
        return request(route)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofByteArray(JSON.writeValueAsBytes(body)));
    }

    /** The client's own timeout ends with the headers, so the whole exchange is timed here. */
    private byte[] call(HttpRequest.Builder request, Duration deadline) throws IOException, InterruptedException {
        var exchange = http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray());
        try {
            HttpResponse<byte[]> response = exchange.get(deadline.toMillis(), TimeUnit.MILLISECONDS);
            int status = response.statusCode();
            if (status == 401 || status == 403) {
                throw new IOException(baseUrl + " does not accept this edge agent's token");
            } else if (status / 100 != 2) {
                throw new IOException(baseUrl + " answered " + status);
            }
            return response.body();
        } catch (ExecutionException e) {
            throw new IOException(
                    e.getCause() instanceof SSLHandshakeException tls
                            ? "TLS with " + baseUrl + " failed; check its certificate, the names in that, and --ca ("
                                    + tls.getMessage() + ")"
                            : "cannot reach " + baseUrl + " (" + e.getCause() + ")",
                    e);
        } catch (TimeoutException e) {
            throw new IOException(baseUrl + " did not answer in " + deadline.toSeconds() + " s", e);
        } finally {
            exchange.cancel(true);
        }
    }
}
