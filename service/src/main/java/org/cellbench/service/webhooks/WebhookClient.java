package org.cellbench.service.webhooks;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.apache.hc.client5.http.SystemDefaultDnsResolver;
import org.apache.hc.client5.http.classic.methods.HttpPost;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.ManagedHttpClientConnectionFactory;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.impl.routing.DefaultRoutePlanner;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.ContentType;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.apache.hc.core5.io.CloseMode;
import org.apache.hc.core5.util.TimeValue;
import org.apache.hc.core5.util.Timeout;
import org.cellbench.service.webhooks.Attempt.DeliveryOutcome;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/** Signs and posts one message. It keeps nothing of the answer but its status, so nobody can read a server through it. */
final class WebhookClient implements AutoCloseable {
    private static final int MAX_READ_BYTES = 8_192;
    private static final int MAX_HEADERS = 100;
    private static final int MAX_CONNECTIONS = 100;

    /** A connection serves a burst of events, and is not kept until its receiver might close it. */
    private static final TimeValue KEEP_ALIVE = TimeValue.ofSeconds(1);

    private static final class BlockedHostException extends UnknownHostException {
        private static final long serialVersionUID = 1L;
    }

    /** The client connects to exactly the addresses that this returns, so a name cannot change between check and use. */
    private static final class GuardedResolver extends SystemDefaultDnsResolver {
        private final AddressGuard guard;

        GuardedResolver(AddressGuard guard) {
            this.guard = guard;
        }

        @Override
        public InetAddress[] resolve(String host) throws UnknownHostException {
            InetAddress[] permitted =
                    Stream.of(super.resolve(host)).filter(guard::permits).toArray(InetAddress[]::new);
            if (permitted.length == 0) {
                throw new BlockedHostException();
            }
            return permitted;
        }
    }

    private final ScheduledThreadPoolExecutor deadlines =
            new ScheduledThreadPoolExecutor(1, new CustomizableThreadFactory("webhook-deadline-"));
    private final CloseableHttpClient http;
    private final Duration timeout;
    private final Clock clock;

    /** The timeout is for a whole request, however slowly its answer trickles in. */
    WebhookClient(AddressGuard guard, Duration timeout, Clock clock) {
        this.timeout = timeout;
        this.clock = clock;
        deadlines.setRemoveOnCancelPolicy(true);
        Http1Config sizes = Http1Config.custom()
                .setMaxLineLength(MAX_READ_BYTES)
                .setMaxHeaderCount(MAX_HEADERS)
                .build();
        http = HttpClients.custom()
                .setConnectionManager(PoolingHttpClientConnectionManagerBuilder.create()
                        .setDnsResolver(new GuardedResolver(guard))
                        .setConnectionFactory(ManagedHttpClientConnectionFactory.builder()
                                .http1Config(sizes)
                                .build())
                        .setDefaultConnectionConfig(ConnectionConfig.custom()
                                .setConnectTimeout(Timeout.of(timeout.dividedBy(3)))
                                .setSocketTimeout(Timeout.of(timeout))
                                .build())
                        .setMaxConnTotal(MAX_CONNECTIONS)
                        .setMaxConnPerRoute(MAX_CONNECTIONS)
                        .build())
                // A proxy would look the name up by itself, past the guard.
                .setRoutePlanner(new DefaultRoutePlanner(null))
                .setKeepAliveStrategy((response, context) -> KEEP_ALIVE)
                .evictExpiredConnections()
                .setUserAgent("Cellbench")
                .disableRedirectHandling()
                .disableAutomaticRetries()
                .disableCookieManagement()
                .disableContentCompression()
                .build();
    }

    Attempt post(String url, String secret, String messageId, byte[] json) {
        Instant now = clock.instant();
        long startNs = System.nanoTime();
        HttpPost request = new HttpPost(url);
        request.setHeader("webhook-id", messageId);
        request.setHeader("webhook-timestamp", now.getEpochSecond());
        request.setHeader("webhook-signature", WebhookSigning.signature(secret, messageId, now.getEpochSecond(), json));
        request.setEntity(new ByteArrayEntity(json, ContentType.create("application/json")));
        Future<?> deadline = deadlines.schedule(request::cancel, timeout.toMillis(), TimeUnit.MILLISECONDS);
        Integer status = null;
        Duration askedPause = Duration.ZERO;
        DeliveryOutcome outcome;
        try (ClassicHttpResponse response = http.executeOpen(null, request, null)) {
            status = response.getCode();
            askedPause = askedPause(response.getFirstHeader("Retry-After"));
            if (!endsSoon(response.getEntity())) {
                request.cancel();
            }
            outcome = outcomeOf(status);
        } catch (IOException | RuntimeException e) {
            // A cancelled request fails in many ways. Once the status has come, the rest of the answer does not matter.
            outcome = status != null
                    ? outcomeOf(status)
                    : request.isCancelled() ? DeliveryOutcome.TIMED_OUT : outcomeOf(e);
        } finally {
            deadline.cancel(false);
        }
        return new Attempt(
                now, outcome, status, askedPause, TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNs));
    }

    /** Only a connection whose answer has been read to its end can be used again. */
    private static boolean endsSoon(@Nullable HttpEntity body) throws IOException {
        return body == null || body.getContent().readNBytes(MAX_READ_BYTES).length < MAX_READ_BYTES;
    }

    private static Duration askedPause(@Nullable Header retryAfter) {
        return retryAfter != null && retryAfter.getValue().matches("[0-9]{1,9}")
                ? Duration.ofSeconds(Long.parseLong(retryAfter.getValue()))
                : Duration.ZERO;
    }

    private static DeliveryOutcome outcomeOf(int status) {
        return switch (status / 100) {
            case 2 -> DeliveryOutcome.DELIVERED;
            case 3 -> DeliveryOutcome.REDIRECTED;
            default -> DeliveryOutcome.REFUSED;
        };
    }

    private static DeliveryOutcome outcomeOf(Exception failure) {
        if (failure instanceof UnknownHostException) {
            return failure instanceof BlockedHostException ? DeliveryOutcome.BLOCKED : DeliveryOutcome.UNKNOWN_HOST;
        } else if (failure instanceof InterruptedIOException) {
            return DeliveryOutcome.TIMED_OUT;
        }
        return failure instanceof SSLException ? DeliveryOutcome.TLS_FAILED : DeliveryOutcome.UNREACHABLE;
    }

    @Override
    public void close() {
        deadlines.shutdownNow();
        http.close(CloseMode.IMMEDIATE);
    }
}
