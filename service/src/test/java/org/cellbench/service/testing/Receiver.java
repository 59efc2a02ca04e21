package org.cellbench.service.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.net.ssl.SSLContext;
import tools.jackson.databind.JsonNode;

/** A receiver of webhooks on the loopback address. It keeps each request, and answers 204 unless told otherwise. */
public final class Receiver implements AutoCloseable {
    public record Request(String path, Headers headers, String body) {
        public JsonNode json() {
            return Api.JSON.readTree(body);
        }
    }

    public interface Answer {
        void give(HttpExchange exchange) throws IOException, InterruptedException;
    }

    private final List<Request> requests = new CopyOnWriteArrayList<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server;
    private volatile Answer answer = exchange -> exchange.sendResponseHeaders(204, -1);

    public Receiver() throws IOException {
        this(HttpServer.create());
    }

    public Receiver(SSLContext tls) throws IOException {
        this(httpsServer(tls));
    }

    private static HttpsServer httpsServer(SSLContext tls) throws IOException {
        HttpsServer server = HttpsServer.create();
        server.setHttpsConfigurator(new HttpsConfigurator(tls));
        return server;
    }

    private Receiver(HttpServer server) throws IOException {
        this.server = server;
        server.bind(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
        server.setExecutor(threads);
        server.createContext("/", exchange -> {
            try (exchange) {
                Answer chosen = answer;
                requests.add(new Request(
                        exchange.getRequestURI().toString(),
                        exchange.getRequestHeaders(),
                        new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
                chosen.give(exchange);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        });
        server.start();
    }

    public String url() {
        return (server instanceof HttpsServer ? "https" : "http") + "://127.0.0.1:"
                + server.getAddress().getPort() + "/hook";
    }

    public void answer(int status) {
        answer(exchange -> exchange.sendResponseHeaders(status, -1));
    }

    public void answer(Answer next) {
        answer = next;
    }

    public List<Request> requests() {
        return List.copyOf(requests);
    }

    public List<Request> awaitRequests(int count) {
        return await().atMost(Api.TIMEOUT).until(this::requests, all -> all.size() >= count);
    }

    @Override
    public void close() {
        threads.shutdownNow();
        server.stop(0);
    }
}
