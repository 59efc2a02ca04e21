package org.cellbench.edge;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;

/** Answers probes and Prometheus. It asks for no sign-in, so it tells only counts. */
final class MetricsServer implements AutoCloseable {
    private static final int THREADS = 2;

    private final HttpServer server;
    private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);

    MetricsServer(InetSocketAddress address, EdgeMeters meters, BooleanSupplier live, BooleanSupplier ready)
            throws IOException {
        server = HttpServer.create(address, 0);
        server.setExecutor(threads);
        server.createContext(
                "/metrics", call -> reply(call, 200, "text/plain; version=0.0.4; charset=utf-8", meters.scrape()));
        server.createContext("/health/liveness", call -> reply(call, live.getAsBoolean()));
        server.createContext("/health/readiness", call -> reply(call, ready.getAsBoolean()));
        server.start();
    }

    int port() {
        return server.getAddress().getPort();
    }

    private static void reply(HttpExchange call, boolean up) throws IOException {
        reply(call, up ? 200 : 503, "application/json", "{\"status\":\"" + (up ? "UP" : "DOWN") + "\"}");
    }

    private static void reply(HttpExchange call, int status, String type, String text) throws IOException {
        try (call) {
            byte[] body = text.getBytes(UTF_8);
            call.getResponseHeaders().set("Content-Type", type);
            call.sendResponseHeaders(status, body.length);
            call.getResponseBody().write(body);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
