package org.cellbench.edge;

import static java.util.Objects.requireNonNullElse;

import io.vertx.core.Vertx;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.SocketAddress;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers probes and Prometheus. It asks for no sign-in, so it tells only counts, and each connection gets one answer.
 * It has its own thread and its own {@link Gate}, so that its clients take nothing from the testers.
 */
final class MetricsServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(MetricsServer.class);
    private static final int MOST_CONNECTIONS = 50;
    private static final long WAIT_S = 10;

    private final Vertx vertx;
    private final int port;

    /** A client that sends many requests and reads no answer would otherwise fill the memory with answers. */
    private final Set<HttpConnection> answered = Collections.newSetFromMap(new WeakHashMap<>());

    MetricsServer(InetSocketAddress address, EdgeMeters meters, BooleanSupplier live, BooleanSupplier ready)
            throws IOException {
        vertx = GatedVertx.create(new Gate(MOST_CONNECTIONS, meters));
        try {
            port = vertx.createHttpServer(new HttpServerOptions().setHttp2ClearTextEnabled(false))
                    .connectionHandler(link -> link.exceptionHandler(e -> LOG.debug("A probe's link broke", e)))
                    .requestHandler(call -> {
                        if (!answered.add(call.connection())) {
                            return;
                        }
                        switch (call.path()) {
                            case "/metrics" ->
                                reply(call, 200, "text/plain; version=0.0.4; charset=utf-8", meters.scrape());
                            case "/health/liveness" -> reply(call, live.getAsBoolean());
                            case "/health/readiness" -> reply(call, ready.getAsBoolean());
                            default -> reply(call, 404, "text/plain", "Not found");
                        }
                    })
                    .listen(SocketAddress.inetSocketAddress(address))
                    .toCompletionStage()
                    .toCompletableFuture()
                    .get(WAIT_S, TimeUnit.SECONDS)
                    .actualPort();
        } catch (ExecutionException | TimeoutException | InterruptedException e) {
            close();
            throw new IOException(requireNonNullElse(e.getCause(), e).getMessage(), e);
        }
    }

    int port() {
        return port;
    }

    private static void reply(HttpServerRequest call, boolean up) {
        reply(call, up ? 200 : 503, "application/json", "{\"status\":\"" + (up ? "UP" : "DOWN") + "\"}");
    }

    private static void reply(HttpServerRequest call, int status, String type, String text) {

        call.response()
                .setStatusCode(status)
                .putHeader("Content-Type", type)
                .putHeader("Connection", "close")
                .end(text)
                .onComplete(sent -> call.connection().close());
    }

    @Override
    public void close() {
        try {
            vertx.close().await(WAIT_S, TimeUnit.SECONDS);
        } catch (TimeoutException e) {
            LOG.warn("The metrics port did not close in {} s", WAIT_S);
        }
    }
}
